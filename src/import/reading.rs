//! One pass over an export: joins its tables, and settles clashes among its own rows.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use anyhow::ensure;

use super::draft::Draft;
use super::entry::{Content, Entry, LeftOut};
use super::files::{Export, Table};
use super::limits::MAX_NAMES;
use super::row::{Fault, Place, Row};
use super::scratch::Scratch;
use super::source::Source;
use crate::domain::text;
use crate::domain::user::{Email, Gaps, Unique, UserRecord};

/// Past this many, further kinds of thing that were left out are counted as one.
const MAX_KINDS: usize = 100;
const MAX_KIND_BYTES: usize = 700;

type Sink<'a> = &'a mut dyn FnMut(Entry) -> anyhow::Result<()>;

pub struct Reading<'a> {
    pub source: &'a Source,
    pub export: Export,
    scratch: Scratch,
    /// A place in each file that users have come from.
    files: RefCell<Vec<Place>>,
    /// Of the tables.
    gaps: Cell<Gaps>,
    left_out: RefCell<LeftOut>,
    sink: RefCell<Sink<'a>>,
}

/// A user's rows in the other tables.
pub struct Related(Vec<(String, Row)>);

impl Related {
    pub fn of(&self, table: Table) -> impl Iterator<Item = &Row> {
        self.0.iter().filter(move |(kind, _)| kind == table.names).map(|(_, row)| row)
    }
}

impl<'a> Reading<'a> {
    pub fn new(source: &'a Source, sink: Sink<'a>) -> anyhow::Result<Self> {
        let (export, scratch) = (Export::open(&source.path)?, Scratch::new()?);
        Ok(Self {
            source,
            export,
            scratch,
            files: RefCell::default(),
            gaps: Cell::default(),
            left_out: RefCell::default(),
            sink: sink.into(),
        })
    }

    pub fn finish(self) -> LeftOut {
        self.left_out.into_inner()
    }

    pub fn leave_out(&self, what: &str) {
        // It may hold a name from the export, of any length.
        let what = &what[..what.floor_char_boundary(MAX_KIND_BYTES)];
        let mut counts = self.left_out.borrow_mut();
        let what = if counts.len() < MAX_KINDS || counts.contains_key(what) {
            what
        } else {
            "other things"
        };
        match counts.get_mut(what) {
            Some(count) => *count += 1,
            None => drop(counts.insert(what.to_owned(), 1)),
        }
    }

    pub fn give(&self, row: Row, content: Content, notes: Vec<String>) -> anyhow::Result<()> {
        self.sink.borrow_mut()(Entry { row, content, notes })
    }

    pub fn reject(&self, row: Row, fault: Fault) -> anyhow::Result<()> {
        self.give(row, Content::Bad(fault), Vec::new())
    }

    /// Keeps a row of another table for the user whose id is `owner`.
    pub fn set_aside(
        &self,
        table: Table,
        owner: Result<String, Fault>,
        row: Row,
    ) -> anyhow::Result<()> {
        match row.damage.clone().map_or(owner, Err) {
            Ok(owner) => self.scratch.set_aside(&owner, table.names, &row),
            Err(fault) => self.reject(row, fault),
        }
    }

    pub fn optional_table(&self, is_there: bool) {
        let mut gaps = self.gaps.get();
        gaps.add_part(is_there);
        self.gaps.set(gaps);
    }

    /// A whole table whose first column names the owner. Says whether it was there.
    pub fn set_table_aside(&self, table: Table) -> anyhow::Result<bool> {
        let set_aside = &mut |row: Row| self.set_aside(table, row.id(table.columns), row);
        let is_there = self.export.read(table, set_aside)?;
        self.optional_table(is_there);
        Ok(is_there)
    }

    pub fn set_tables_aside(&self, tables: &[Table]) -> anyhow::Result<()> {
        tables.iter().try_for_each(|table| self.set_table_aside(*table).map(drop))
    }

    /// A small table's names, by id.
    pub fn names_in(&self, table: Table) -> anyhow::Result<HashMap<String, String>> {
        let mut names = HashMap::new();
        self.export.read(table, &mut |row| self.add_name(&mut names, row))?;
        Ok(names)
    }

    /// From the row of a role or a group.
    pub fn add_name(&self, names: &mut HashMap<String, String>, row: Row) -> anyhow::Result<()> {
        ensure!(names.len() < MAX_NAMES, "it has over {MAX_NAMES} roles or groups");
        let name = row.text("name").filter(|name| text::is_identifier(name));
        match row.damage.clone().map_or_else(|| row.id("id"), Err) {
            Ok(id) => names.extend(name.map(|name| (id.to_lowercase(), name))),
            Err(fault) => self.reject(row, fault)?,
        }
        Ok(())
    }

    pub fn related(&self, owner: &str) -> anyhow::Result<Related> {
        self.scratch.take(owner).map(Related)
    }

    pub fn each_unrelated(
        &self,
        each: impl FnMut(Row) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        self.scratch.each_untaken(each)
    }

    /// Counts the rows that belong to no user, and the tables that were not read.
    pub fn count_the_rest(&self, tables: &[Table]) -> anyhow::Result<()> {
        self.export
            .others(tables)?
            .iter()
            .for_each(|name| self.leave_out(&format!("the table {name}")));
        self.each_unrelated(|row| {
            self.leave_out(&format!("rows of {} that belong to no user", row.place.file));
            Ok(())
        })
    }

    /// Makes a user of a row, as `fill` reads it.
    pub fn user(
        &self,
        row: Row,
        id: Result<String, Fault>,
        fill: impl FnOnce(&mut Draft<'_>, &Row, &Related) -> Result<(), Fault>,
    ) -> anyhow::Result<()> {
        let related = id.as_deref().map_or(Ok(Related(Vec::new())), |id| self.related(id))?;
        let drafted = row.damage.clone().map_or(id, Err).and_then(|id| {
            let mut draft = Draft::new(self.source, id, self.gaps.get());
            fill(&mut draft, &row, &related)?;
            draft.finish();
            Ok(draft)
        });
        let Draft { user, notes, left_out, is_nobody, .. } = match drafted {
            Ok(draft) => draft,
            Err(fault) => return self.reject(row, fault),
        };
        left_out.iter().for_each(|what| self.leave_out(what));
        if is_nobody {
            return Ok(());
        }
        row.unread().for_each(|name| self.leave_out(&format!("values of {name}")));
        self.admit(row, user, notes)
    }

    fn holder(&self, thing: &Unique) -> anyhow::Result<Option<String>> {
        Ok(self.scratch.holder(thing)?.and_then(|(number, file)| {
            let place = self.files.borrow().get(file as usize).cloned()?;
            Some(Place { number: number.unsigned_abs(), ..place }.to_string())
        }))
    }

    /// One user's username may be another's address, which is what signing in takes it for.
    fn mistaken_name(&self, user: &UserRecord) -> anyhow::Result<Option<String>> {
        let as_address = user.username.iter().filter_map(|name| name.parse::<Email>().ok());
        let as_username = user.emails.iter().map(|own| own.email.canonical().to_owned());
        let things = as_address.map(|email| Unique::Email(email.canonical().to_owned()));
        for thing in things.chain(as_username.map(Unique::Username)) {
            if let Some(holder) = self.holder(&thing)? {
                return Ok(Some(format!(
                    "{holder} has {thing}, and signing in by that name leads to whoever has it as an address"
                )));
            }
        }
        Ok(None)
    }

    /// The first row to have something keeps it.
    pub fn admit(
        &self,
        row: Row,
        mut user: UserRecord,
        mut notes: Vec<String>,
    ) -> anyhow::Result<()> {
        let mut holders = HashMap::<Unique, String>::new();
        for thing in user.uniques() {
            holders.extend(self.holder(&thing)?.map(|holder| (thing, holder)));
        }
        match user.yield_to(|thing| holders.get(thing).cloned()) {
            Ok(lost) => notes.extend(lost),
            Err(clash) => return self.reject(row, clash),
        }
        notes.extend(self.mistaken_name(&user)?);
        if user.authenticator.as_ref().is_some_and(|own| own.seed.is_none()) {
            self.leave_out("second factors with no usable seed");
            notes.push(
                "their second factor cannot be brought, and sign-in still asks for one; \
                 `braid user reset-second-factor` removes it"
                    .into(),
            );
        }
        let mut files = self.files.borrow_mut();
        if files.last().is_none_or(|last| last.file != row.place.file) {
            files.push(row.place.clone());
        }
        for thing in user.uniques() {
            self.scratch.hold(&thing, row.place.number, u32::try_from(files.len() - 1)?)?;
        }
        self.give(row, Content::User(user.into()), notes)
    }
}
