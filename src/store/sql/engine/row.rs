//! Reads the columns of one row, from left to right, on either database.

use rusqlite::types::FromSql;
use sea_orm::sea_query::ArrayType;
use sea_orm::{DbErr, EntityTrait, Iterable, ModelTrait, QueryResult, TryGetable, Value};
use serde::de::DeserializeOwned;

pub(in crate::store::sql) type ReadRow<T> = fn(&mut Row<'_>) -> Result<T, DbErr>;

enum Source<'a> {
    Rusqlite(&'a rusqlite::Row<'a>),
    Sqlx(&'a QueryResult),
}

pub(in crate::store::sql) struct Row<'a> {
    source: Source<'a>,
    next_column: usize,
}

impl<'a> Row<'a> {
    pub(super) fn of_rusqlite(row: &'a rusqlite::Row<'a>) -> Self {
        Self { source: Source::Rusqlite(row), next_column: 0 }
    }

    pub(super) fn of_sqlx(row: &'a QueryResult) -> Self {
        Self { source: Source::Sqlx(row), next_column: 0 }
    }

    pub fn value<T: FromSql + TryGetable>(&mut self) -> Result<T, DbErr> {
        let column = self.next_column;
        self.next_column += 1;
        match self.source {
            Source::Rusqlite(row) => {
                row.get(column).map_err(|error| DbErr::Type(error.to_string()))
            }
            Source::Sqlx(row) => row.try_get_by_index(column),
        }
    }

    /// Reads a column of text that holds JSON. NULL gives the default.
    pub fn json<T: DeserializeOwned + Default>(&mut self) -> Result<T, DbErr> {
        match self.value::<Option<String>>()? {
            Some(text) => {
                serde_json::from_str(&text).map_err(|error| DbErr::Json(error.to_string()))
            }
            None => Ok(T::default()),
        }
    }

    /// Reads all of an entity's columns, in the order in which `Entity::find` selects them.
    pub fn model<M: ModelTrait + Default>(&mut self) -> Result<M, DbErr> {
        let mut model = M::default();
        for column in <M::Entity as EntityTrait>::Column::iter() {
            let value: Value = match M::get_value_type(column) {
                ArrayType::BigInt => self.value::<Option<i64>>()?.into(),
                ArrayType::Bool => self.value::<Option<bool>>()?.into(),
                ArrayType::Json => self.value::<Option<serde_json::Value>>()?.into(),
                _ => self.value::<Option<String>>()?.into(),
            };
            model.try_set(column, value)?;
        }
        Ok(model)
    }
}
