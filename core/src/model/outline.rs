//! How the source is laid out, as far as a fix must know to say where its text goes.

use super::diagnostic::Site;

/// Where the declarations and alternatives of a grammar stand in its source.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    /// A new declaration may follow this: the `mod` line with its `;`.
    pub header: Option<Site>,
    /// Each level, alternative, `token` and `skip`, and each repetition that has a tiebreak.
    pub items: Vec<Written>,
    /// Each list that may be empty.
    pub stars: Vec<Star>,
}

/// An `x*` or an `x ** separator`.
#[derive(Clone, Copy, Debug)]
pub struct Star {
    /// All of it, by which the grammar knows it.
    pub key: Site,
    /// Its `*` or `**`.
    pub operator: Site,
    /// Whether that is `**`.
    pub is_separated: bool,
}

/// One declaration or alternative, as written.
#[derive(Clone, Debug)]
pub struct Written {
    /// The site by which the grammar or the lexicon knows it.
    pub key: Site,
    /// From its first attribute to its `;`. An alternative ends with its last symbol.
    pub whole: Site,
    /// The same without the attributes. A new attribute goes before this.
    pub bare: Site,
    /// The first token of `bare`, such as the keyword of a level.
    pub opening: Site,
    /// All that goes when an alternative is removed: its action and its separator too.
    pub extent: Option<Site>,
    /// The name and the whole of each attribute of ours.
    pub attributes: Vec<(String, Site)>,
}

impl Outline {
    /// The item that is known by `key`.
    pub fn item(&self, key: Site) -> Option<&Written> {
        self.items.iter().find(|item| item.key == key)
    }

    /// The list that is known by `key`.
    pub fn star(&self, key: Site) -> Option<Star> {
        self.stars.iter().copied().find(|star| star.key == key)
    }
}

impl Written {
    /// Its attribute called `name`.
    pub fn attribute(&self, name: &str) -> Option<Site> {
        let found = self.attributes.iter().find(|(known, _)| known == name);
        found.map(|&(_, site)| site)
    }
}
