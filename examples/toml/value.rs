//! The values of TOML, and their form in toml-test's tagged JSON.

use serde_json::{Value as Json, json};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

pub type Text<'a> = Cow<'a, str>;

pub enum Value<'a> {
    String(Text<'a>),
    Integer(i64),
    Float(f64),
    Bool(bool),
    Date(Date),
    Time(Time),
    /// Without an offset it is local.
    DateTime(Date, Time, Option<Offset>),
    Array(Vec<Value<'a>>),
    Table(Table<'a>),
    /// What `[[headers]]` make.
    Tables(Vec<Table<'a>>),
}

#[derive(Default)]
pub struct Table<'a> {
    pub entries: BTreeMap<Text<'a>, Value<'a>>,
    pub origin: Origin,
}

/// What defined a table. That decides what may add to it.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Origin {
    /// Nothing yet: a header has only passed through it.
    Implied,
    #[default]
    Header,
    DottedKey,
    Inline,
}

pub struct Date {
    pub year: u32,
    pub month: u32,
    pub day: u32,
}

pub struct Time {
    pub hour: u32,
    pub minute: u32,
    pub second: u32,
    pub nanosecond: u32,
}

/// How far a time is ahead of UTC.
pub struct Offset {
    pub minutes: i32,
}

impl Value<'_> {
    pub fn tagged(&self) -> Json {
        let (tag, text) = match self {
            Self::String(text) => ("string", text.to_string()),
            Self::Integer(number) => ("integer", number.to_string()),
            Self::Float(number) => ("float", number.to_string().to_lowercase()),
            Self::Bool(truth) => ("bool", truth.to_string()),
            Self::Date(date) => ("date-local", date.to_string()),
            Self::Time(time) => ("time-local", time.to_string()),
            Self::DateTime(date, time, None) => ("datetime-local", format!("{date}T{time}")),
            Self::DateTime(date, time, Some(zone)) => ("datetime", format!("{date}T{time}{zone}")),
            Self::Array(items) => return items.iter().map(Self::tagged).collect(),
            Self::Table(table) => return table.tagged(),
            Self::Tables(tables) => return tables.iter().map(Table::tagged).collect(),
        };
        json!({ "type": tag, "value": text })
    }
}

impl Table<'_> {
    pub fn tagged(&self) -> Json {
        let entries = self.entries.iter();
        Json::from_iter(entries.map(|(key, value)| (key.as_ref(), value.tagged())))
    }
}

impl Display for Date {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

impl Display for Time {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let fraction = format!(".{:09}", self.nanosecond);
        let fraction = fraction.trim_end_matches("000").trim_end_matches('.');
        let (hour, minute, second) = (self.hour, self.minute, self.second);
        write!(f, "{hour:02}:{minute:02}:{second:02}{fraction}")
    }
}

impl Display for Offset {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (hours, minutes) = (self.minutes.abs() / 60, self.minutes.abs() % 60);
        match self.minutes {
            0 => write!(f, "Z"),
            1.. => write!(f, "+{hours:02}:{minutes:02}"),
            _ => write!(f, "-{hours:02}:{minutes:02}"),
        }
    }
}
