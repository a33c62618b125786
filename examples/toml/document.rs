//! Puts each key into its table, and sees that nothing is defined twice.

use crate::value::{Origin, Table, Text, Value};

/// Dropping and printing a value recurse, so a key's length and a value's depth have a limit.
const MAX_DEPTH: usize = 200;

type Checked<T = ()> = Result<T, String>;

#[derive(Default)]
pub struct Document<'a> {
    pub root: Table<'a>,
    /// The key of the last header.
    header: Vec<Text<'a>>,
}

impl<'a> Document<'a> {
    /// `key = value`
    pub fn assign(&mut self, key: Vec<Text<'a>>, value: Value<'a>) -> Checked {
        insert(descend(&mut self.root, &self.header)?, key, value)
    }

    /// `[key]`
    pub fn open_table(&mut self, key: Vec<Text<'a>>) -> Checked {
        let (last, parents) = key.split_last().expect("a key has a part");
        match entry(descend(&mut self.root, parents)?, last) {
            Value::Table(table) if table.origin == Origin::Implied => table.origin = Origin::Header,
            _ => return Err(defined(last)),
        }
        self.header = key;
        Ok(())
    }

    /// `[[key]]`
    pub fn append_table(&mut self, key: Vec<Text<'a>>) -> Checked {
        let (last, parents) = key.split_last().expect("a key has a part");
        let entry = descend(&mut self.root, parents)?
            .entries
            .entry(last.clone());
        match entry.or_insert(Value::Tables(Vec::new())) {
            Value::Tables(tables) => tables.push(Table::default()),
            _ => return Err(defined(last)),
        }
        self.header = key;
        Ok(())
    }
}

pub fn inline_table<'a>(pairs: Vec<(Vec<Text<'a>>, Value<'a>)>) -> Checked<Value<'a>> {
    let mut table = empty(Origin::Inline);
    for (key, value) in pairs {
        insert(&mut table, key, value)?;
    }
    shallow(Value::Table(table))
}

fn empty<'a>(origin: Origin) -> Table<'a> {
    let entries = Default::default();
    Table { entries, origin }
}

fn defined(name: &str) -> String {
    format!("the key {name:?} is defined already")
}

/// The value of `name`, which is a new table if there was none.
fn entry<'t, 'a>(table: &'t mut Table<'a>, name: &Text<'a>) -> &'t mut Value<'a> {
    let entry = table.entries.entry(name.clone());
    entry.or_insert(Value::Table(empty(Origin::Implied)))
}

/// Follows the key of a header.
fn descend<'t, 'a>(root: &'t mut Table<'a>, key: &[Text<'a>]) -> Checked<&'t mut Table<'a>> {
    key.iter()
        .try_fold(root, |table, name| match entry(table, name) {
            Value::Table(inner) if inner.origin != Origin::Inline => Ok(inner),
            Value::Tables(tables) => Ok(tables.last_mut().expect("a header has added one")),
            _ => Err(defined(name)),
        })
}

/// A dotted key may add only to the tables that nothing else has defined.
fn insert<'a>(mut table: &mut Table<'a>, mut key: Vec<Text<'a>>, value: Value<'a>) -> Checked {
    let last = key.pop().expect("a key has a part");
    for name in &key {
        table = match entry(table, name) {
            Value::Table(inner) if matches!(inner.origin, Origin::Implied | Origin::DottedKey) => {
                inner
            }
            _ => return Err(defined(name)),
        };
        table.origin = Origin::DottedKey;
    }
    match table.entries.insert(last.clone(), value) {
        None => Ok(()),
        Some(_) => Err(defined(&last)),
    }
}

pub fn short(key: Vec<Text<'_>>) -> Checked<Vec<Text<'_>>> {
    match key.len() {
        ..=MAX_DEPTH => Ok(key),
        _ => Err(format!("a key has more than {MAX_DEPTH} parts")),
    }
}

/// The parts of `value` have passed this check, so it does not itself recurse far.
pub fn shallow(value: Value<'_>) -> Checked<Value<'_>> {
    fn depth(value: &Value<'_>) -> usize {
        let deepest = match value {
            Value::Array(items) => items.iter().map(depth).max(),
            Value::Table(table) => table.entries.values().map(depth).max(),
            _ => return 0,
        };
        1 + deepest.unwrap_or(0)
    }
    match depth(&value) {
        ..=MAX_DEPTH => Ok(value),
        _ => Err(format!("a value has more than {MAX_DEPTH} levels")),
    }
}
