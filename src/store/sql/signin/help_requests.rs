use braid_entity::help_request::{ActiveModel, Column, Entity, Model};
use sea_orm::{ColumnTrait, EntityTrait, PaginatorTrait, QueryFilter, Set};

use crate::domain::signin::{HelpRequest, HelpRequestDetails};
use crate::domain::users::UserKey;
use crate::domain::{Page, PageRequest, Result};
use crate::store::sql::engine::{Reads, Tx, from_json, to_json};
use crate::support::Timestamp;

fn to_request(row: Model) -> Result<HelpRequest> {
    Ok(HelpRequest {
        key: row.key,
        user: UserKey(row.user_key),
        help_details: from_json(row.request)?,
        created_at: Timestamp(row.created_at),
    })
}

impl Reads {
    pub async fn help_request(&self, key: i64) -> Result<Option<HelpRequest>> {
        Entity::find_by_id(key).one(&self.db()).await?.map(to_request).transpose()
    }

    /// Newest first.
    pub async fn help_requests(&self, page: &PageRequest) -> Result<Page<HelpRequest>> {
        let rows = self.newest(Entity::find(), Column::Key, page).await?;
        Ok(page.to_page(rows.into_iter().map(to_request).collect::<Result<_>>()?, |request| {
            request.key.into()
        }))
    }

    /// Counts the requests about one user, or all requests if `user` is `None`.
    pub async fn count_help_requests(&self, user: Option<UserKey>) -> Result<u64> {
        let whose =
            sea_orm::Condition::all().add_option(user.map(|user| Column::UserKey.eq(user.0)));
        Ok(Entity::find().filter(whose).count(&self.db()).await?)
    }
}

impl Tx {
    /// Replaces the user's earlier request with the same `topic`. Returns whether there was one.
    pub async fn add_help_request(
        &self,
        topic: &str,
        help_details: &HelpRequestDetails,
    ) -> Result<bool> {
        let theirs = Entity::delete_many().filter(Column::UserKey.eq(help_details.account.user.0));
        let earlier = theirs.filter(Column::Topic.eq(topic)).exec(&self.db()).await?;
        let row = ActiveModel {
            user_key: Set(help_details.account.user.0),
            topic: Set(topic.to_owned()),
            request: Set(to_json(help_details)?),
            created_at: Set(self.now.0),
            ..Default::default()
        };
        Entity::insert(row).exec_without_returning(&self.db()).await?;
        Ok(earlier.rows_affected > 0)
    }

    /// Returns whether the request existed. If several admins answer it at once, only one gets true.
    pub async fn remove_help_request(&self, key: i64) -> Result<bool> {
        Ok(Entity::delete_by_id(key).exec(&self.db()).await?.rows_affected > 0)
    }

    pub(in crate::store::sql) async fn remove_help_requests(&self, user: UserKey) -> Result<()> {
        Entity::delete_many().filter(Column::UserKey.eq(user.0)).exec(&self.db()).await?;
        Ok(())
    }
}
