//! The OAuth clients for which Braid stores pairwise subjects, and the identities that were linked
//! through a client that is no longer configured.

use braid_entity::identity;
use braid_entity::pairwise_client::{ActiveModel, Entity};
use sea_orm::sea_query::Expr;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect, Select, Set};

use crate::domain::Result;
use crate::domain::connections::PairwiseClient;
use crate::domain::users::UserKey;
use crate::store::sql::engine::{Reads, Tx};

pub struct Link {
    pub key: i64,
    pub user: UserKey,
    pub subject: String,
}

fn links(authority: &str, except_providers: &[&str]) -> Select<identity::Entity> {
    identity::Entity::find()
        .filter(identity::Column::Authority.eq(authority))
        .filter(identity::Column::Provider.is_not_in(except_providers.iter().copied()))
}

impl Reads {
    pub async fn pairwise_clients(&self) -> Result<Vec<PairwiseClient>> {
        let rows = Entity::find().all(&self.db()).await?.into_iter();
        Ok(rows
            .map(|row| PairwiseClient {
                provider: row.provider,
                authority: row.authority,
                client_id: row.client_id,
            })
            .collect())
    }

    pub async fn has_links_at(&self, authority: &str, except_providers: &[&str]) -> Result<bool> {
        Ok(links(authority, except_providers).one(&self.db()).await?.is_some())
    }

    pub async fn links_at(&self, authority: &str, except_providers: &[&str]) -> Result<Vec<Link>> {
        use identity::Column::{Key, Subject, UserKey as User};
        let query = links(authority, except_providers).select_only().columns([Key, User, Subject]);
        let rows = query.into_tuple().all(&self.db()).await?.into_iter();
        Ok(rows.map(|(key, user, subject)| Link { key, user: UserKey(user), subject }).collect())
    }
}

impl Tx {
    pub async fn add_pairwise_client(&self, client: &PairwiseClient) -> Result<()> {
        let row = ActiveModel {
            authority: Set(client.authority.clone()),
            client_id: Set(client.client_id.clone()),
            provider: Set(client.provider.clone()),
        };
        Entity::insert(row).on_conflict_do_nothing().exec_without_returning(&self.db()).await?;
        Ok(())
    }

    pub async fn remove_pairwise_client(&self, client: &PairwiseClient) -> Result<()> {
        let PairwiseClient { authority, client_id, provider } = client.clone();
        Entity::delete_by_id((authority, client_id, provider)).exec(&self.db()).await?;
        Ok(())
    }

    pub async fn set_subject(&self, identity: i64, provider: &str, subject: &str) -> Result<()> {
        identity::Entity::update_many()
            .col_expr(identity::Column::Subject, Expr::value(subject))
            .col_expr(identity::Column::Provider, Expr::value(provider))
            .filter(identity::Column::Key.eq(identity))
            .exec(&self.db())
            .await?;
        Ok(())
    }
}
