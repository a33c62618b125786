//! Messages to the grammar's author, free of any one renderer.
//!
//! Analysis knows places in the source only as [`Site`]s. The front end that hands them out maps
//! them back to spans or byte ranges.

use crate::support::define_id;

define_id! {
    /// A stretch of the grammar's source.
    pub Site
}

/// Whether a diagnostic fails the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// The first line.
    pub message: String,
    /// What to underline.
    pub site: Site,
    /// Other places that take part, each with a few words on how.
    pub related: Vec<(Site, String)>,
    /// `note:` lines.
    pub notes: Vec<String>,
    /// `help:` lines, which follow the notes. One may hold line breaks, for a block to paste.
    pub helps: Vec<String>,
    /// The edits that the helps name, the one with the usual meaning first.
    pub fixes: Vec<Fix>,
    /// For an ambiguity, the conflict whose word it shows, as a position in the table's.
    pub conflict: Option<usize>,
}

/// A change to the source that has been tried.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// The help that names it.
    pub help: String,
    /// Its edits, which do not overlap.
    pub edits: Vec<Edit>,
}

/// Text to put into the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// Where it goes, relative to `site`.
    pub place: Place,
    /// The stretch of the source that it goes by.
    pub site: Site,
    /// The text. The front end indents what follows a line break, and ends lines as the file does.
    pub text: String,
}

/// Where the text of an [`Edit`] goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// Just before the site.
    Before,
    /// Just after it.
    After,
    /// In its place.
    Instead,
}

impl Diagnostic {
    /// An error at `site`.
    pub fn error(site: Site, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            site,
            related: Vec::new(),
            notes: Vec::new(),
            helps: Vec::new(),
            fixes: Vec::new(),
            conflict: None,
        }
    }

    /// A warning at `site`.
    pub fn warning(site: Site, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(site, message)
        }
    }

    /// Points at a further place.
    pub fn related(mut self, site: Site, label: impl Into<String>) -> Self {
        self.related.push((site, label.into()));
        self
    }

    /// Adds a `note:` line.
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Adds a `help:` line.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.helps.push(help.into());
        self
    }

    /// Adds a `help:` line that names `edits`.
    pub fn fix(mut self, help: impl Into<String>, edits: Vec<Edit>) -> Self {
        let help = help.into();
        self.helps.push(help.clone());
        self.fixes.push(Fix { help, edits });
        self
    }

    /// Whether this fails the build.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
