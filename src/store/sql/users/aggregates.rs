//! Selects a user's rows of another table as one column of JSON, so that a user and all their records
//! take one statement.

use sea_orm::DbBackend;
use sea_orm::sea_query::Expr;

pub(super) enum Column {
    Plain(&'static str),
    /// SQLite stores JSON as text, which it would aggregate as a string.
    Json(&'static str),
    /// SQLite stores a boolean as a number, so both databases are asked for 0 or 1.
    Flag(&'static str),
}

/// A subquery whose value is a JSON array, with an array of `columns` for each of the user's rows. They
/// are in no particular order.
pub(super) fn aggregate(backend: DbBackend, table: &str, columns: &[Column]) -> Expr {
    let is_postgres = backend == DbBackend::Postgres;
    let value = |column: &Column| match column {
        Column::Json(name) if !is_postgres => format!("json({name})"),
        Column::Plain(name) | Column::Json(name) => (*name).to_owned(),
        Column::Flag(name) => format!("CASE WHEN {name} THEN 1 ELSE 0 END"),
    };
    let values = columns.iter().map(value).collect::<Vec<_>>().join(", ");
    let rows = match is_postgres {
        true => format!("json_agg(json_build_array({values}))::text"),
        false => format!("json_group_array(json_array({values}))"),
    };
    Expr::cust(format!("(SELECT {rows} FROM {table} WHERE user_key = users.key)"))
}
