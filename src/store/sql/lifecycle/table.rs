//! The types that describe one table in the registry.

use std::time::Duration;

use sea_orm::sea_query::InsertStatement;
use sea_orm::{
    ActiveModelTrait, ColumnTrait, ColumnType, EntityTrait, FromQueryResult, IdenStatic,
    IntoActiveModel, Iterable, PrimaryKeyToColumn, PrimaryKeyTrait, QueryResult, QueryTrait,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::domain::{Error, Result};

/// The column by which a table's rows belong to a user. Its foreign key deletes them with the user.
pub const OWNER_COLUMN: &str = "user_key";

pub struct Table {
    pub name: &'static str,
    pub primary_key: Vec<&'static str>,
    /// Whether the first column of the primary key is an integer, and not text.
    pub(super) has_integer_key: bool,
    pub owner: Owner,
    pub sealed: Option<SealedColumn>,
    pub expiry: Option<Expiry>,
}

pub enum Owner {
    /// The rows belong to the installation. Deleting, merging or exporting a user does not affect them.
    Nobody,
    /// The rows belong to rows of the named table, through a cascading foreign key.
    RowOf(&'static str),
    User {
        on_merge: OnMerge,
        export: Export,
    },
}

/// What happens to the rows of a merge's loser (the account that is merged away). Rows that the
/// loser still has when the merge becomes final are deleted, except under [`Self::KeepUnderAlias`].
#[derive(Clone, Copy, PartialEq)]
pub enum OnMerge {
    /// Each row moves unless the winner has one with the same primary key. An undo moves it back.
    MoveToWinner,
    /// `flow::users::merge` decides which rows move.
    ByMergeRules,
    /// The rows have no effect while the accounts are merged, and apply again after an undo.
    StayWithLoser,
    /// The rows are kept as the history of the loser's id, which becomes an alias of the winner.
    KeepUnderAlias,
}

/// How the rows appear in `braid export`, and are read back by `braid import braid`.
pub enum Export {
    /// The rows are in this field of a user's line, which `store::sql::transfer` writes and reads.
    Field(&'static str),
    /// The rows are under `tables` in a user's line, and in the user's own download. See
    /// [`Export::rows`].
    Rows(RowCodec),
    /// The rows are not exported, for this reason.
    Omit(&'static str),
}

pub struct RowCodec {
    pub(super) columns: Vec<&'static str>,
    pub(super) to_json: fn(&QueryResult) -> Result<Map<String, Value>>,
    pub(super) to_insert: fn(i64, &Map<String, Value>) -> serde_json::Result<InsertStatement>,
}

/// A column that is encrypted under the master secret, and so must be resealed when that changes.
pub struct SealedColumn {
    pub column: &'static str,
    pub purposes: &'static [&'static str],
    /// A row is not resealed until the time in this column has passed.
    pub(super) lease_column: Option<&'static str>,
}

/// A row is deleted once the time in `column` is more than `kept_for` ago.
pub struct Expiry {
    pub column: &'static str,
    pub(super) kept_for: Duration,
}

impl Export {
    /// Exports every column except the owner and an auto-increment key. The entity's model must
    /// derive `Serialize` and `Deserialize`, and its field names become part of the export format.
    pub(super) fn rows<A>() -> Self
    where
        A: ActiveModelTrait,
        <A::Entity as EntityTrait>::Model: Serialize + DeserializeOwned + IntoActiveModel<A>,
    {
        Self::Rows(RowCodec {
            columns: <A::Entity as EntityTrait>::Column::iter()
                .map(|column| column.as_str())
                .collect(),
            to_json: row_to_json::<A::Entity>,
            to_insert: json_to_insert::<A>,
        })
    }
}

fn serial_key<E: EntityTrait>() -> Option<E::Column> {
    let key = E::PrimaryKey::iter().next().filter(|_| E::PrimaryKey::auto_increment());
    key.map(PrimaryKeyToColumn::into_column)
}

fn row_to_json<E: EntityTrait<Model: Serialize>>(row: &QueryResult) -> Result<Map<String, Value>> {
    let model =
        serde_json::to_value(E::Model::from_query_result(row, "")?).map_err(Error::internal)?;
    let mut fields: Map<String, Value> = serde_json::from_value(model).map_err(Error::internal)?;
    fields.remove(OWNER_COLUMN);
    if let Some(key) = serial_key::<E>() {
        fields.remove(key.as_str());
    }
    Ok(fields)
}

fn json_to_insert<A>(owner: i64, fields: &Map<String, Value>) -> serde_json::Result<InsertStatement>
where
    A: ActiveModelTrait,
    <A::Entity as EntityTrait>::Model: DeserializeOwned + IntoActiveModel<A>,
{
    let serial_key = serial_key::<A::Entity>();
    let mut fields = fields.clone();
    fields.insert(OWNER_COLUMN.into(), owner.into());
    fields.extend(serial_key.map(|key| (key.as_str().to_owned(), 0.into())));
    let model: <A::Entity as EntityTrait>::Model = serde_json::from_value(fields.into())?;
    let mut row = model.into_active_model();
    if let Some(key) = serial_key {
        row.not_set(key);
    }
    Ok(A::Entity::insert(row).into_query())
}

impl Table {
    fn new<E: EntityTrait>(entity: E, owner: Owner) -> Self {
        let key: Vec<E::Column> =
            E::PrimaryKey::iter().map(PrimaryKeyToColumn::into_column).collect();
        let is_integer =
            |column: &E::Column| *column.def().get_column_type() == ColumnType::BigInteger;
        Self {
            name: entity.table_name(),
            primary_key: key.iter().map(IdenStatic::as_str).collect(),
            has_integer_key: key.first().is_some_and(is_integer),
            owner,
            sealed: None,
            expiry: None,
        }
    }

    pub(super) fn of_installation(entity: impl EntityTrait) -> Self {
        Self::new(entity, Owner::Nobody)
    }

    pub(super) fn of_user(entity: impl EntityTrait, on_merge: OnMerge, export: Export) -> Self {
        Self::new(entity, Owner::User { on_merge, export })
    }

    pub(super) fn following(entity: impl EntityTrait, parent: impl EntityTrait) -> Self {
        Self::new(entity, Owner::RowOf(parent.table_name()))
    }

    pub(super) fn sealed(
        self,
        column: impl ColumnTrait,
        purposes: &'static [&'static str],
    ) -> Self {
        Self {
            sealed: Some(SealedColumn { column: column.as_str(), purposes, lease_column: None }),
            ..self
        }
    }

    pub(super) fn leased_until(self, column: impl ColumnTrait) -> Self {
        let lease_column = Some(column.as_str());
        Self { sealed: self.sealed.map(|sealed| SealedColumn { lease_column, ..sealed }), ..self }
    }

    pub(super) fn expires(self, column: impl ColumnTrait) -> Self {
        self.kept_for(Duration::ZERO, column)
    }

    pub(super) fn kept_for(self, kept_for: Duration, after: impl ColumnTrait) -> Self {
        Self { expiry: Some(Expiry { column: after.as_str(), kept_for }), ..self }
    }

    pub(super) fn on_merge(&self) -> Option<OnMerge> {
        match self.owner {
            Owner::User { on_merge, .. } => Some(on_merge),
            Owner::Nobody | Owner::RowOf(_) => None,
        }
    }

    pub(super) fn row_codec(&self) -> Option<&RowCodec> {
        match &self.owner {
            Owner::User { export: Export::Rows(codec), .. } => Some(codec),
            _ => None,
        }
    }
}
