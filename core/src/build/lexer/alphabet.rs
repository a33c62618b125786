//! Parts the characters into the few classes that the patterns tell apart.

use super::limits::{Passed, Work};
use super::regex::Ranges;

/// The classes are numbered by how readable their samples are, so that a search which takes them
/// in order finds `a` and `0` before a control character.
pub struct Alphabet {
    /// Where each stretch of code points starts, and its class. The first starts at zero.
    pub stretches: Vec<(u32, usize)>,
    /// The most readable character of each class.
    pub samples: Vec<char>,
    /// The classes in each set.
    pub members: Vec<Vec<usize>>,
}

impl Alphabet {
    pub fn new<'a>(
        sets: impl Iterator<Item = &'a Ranges> + Clone,
        work: &mut Work,
    ) -> Result<Self, Passed> {
        // Each ASCII character starts a stretch, so that each is tried as a sample.
        let mut starts = Vec::from_iter(0..=0x80);
        starts.extend(
            sets.clone()
                .flatten()
                .flat_map(|&(first, last)| [first.into(), after(last)]),
        );
        starts.sort_unstable();
        starts.dedup();
        starts.pop_if(|start| *start == after(char::MAX));

        let (mut classes, mut count) = (vec![0; starts.len()], 1);
        let mut covered = Vec::new();
        for set in sets {
            let stretches = stretches_in(set, &starts);
            work.spend(stretches.len() + count)?;
            split(&mut classes, &mut count, &stretches);
            covered.push(stretches);
        }
        let samples = renumber(&mut classes, count, &starts);
        let members = |stretches: Vec<usize>| {
            let mut is_member = vec![false; samples.len()];
            stretches
                .into_iter()
                .for_each(|at| is_member[classes[at]] = true);
            (0..samples.len()).filter(|&it| is_member[it]).collect()
        };
        Ok(Self {
            members: covered.into_iter().map(members).collect(),
            stretches: starts.into_iter().zip(classes).collect(),
            samples,
        })
    }

    /// The code points at which `guard` starts and stops holding.
    pub fn bounds(&self, guard: &[bool]) -> Vec<u32> {
        let end = (univocal_tables::Guard::END, self.samples.len());
        let mut bounds = Vec::new();
        for &(start, class) in self.stretches.iter().chain([&end]) {
            if guard[class] != (bounds.len() % 2 == 1) {
                bounds.push(start);
            }
        }
        bounds
    }
}

/// The code point of the next character, passing over the surrogates.
fn after(letter: char) -> u32 {
    match letter {
        '\u{D7FF}' => 0xE000,
        _ => u32::from(letter) + 1,
    }
}

/// The positions of the stretches that make up `set`.
fn stretches_in(set: &Ranges, starts: &[u32]) -> Vec<usize> {
    let mut stretches = Vec::new();
    for &(first, last) in set {
        let mut at = starts.partition_point(|&start| start < first.into());
        while at < starts.len() && starts[at] <= last.into() {
            stretches.push(at);
            at += 1;
        }
    }
    stretches
}

/// Moves `stretches` out of their classes, into a new class for each.
fn split(classes: &mut [usize], count: &mut usize, stretches: &[usize]) {
    let mut moved_to = vec![0; *count];
    for &at in stretches {
        let class = classes[at];
        if moved_to[class] == 0 {
            moved_to[class] = *count;
            *count += 1;
        }
        classes[at] = moved_to[class];
    }
}

/// Numbers the classes that have members from the most readable on, and returns their samples.
fn renumber(classes: &mut [usize], count: usize, starts: &[u32]) -> Vec<char> {
    let mut best = vec![None::<(u8, char)>; count];
    for (&class, letter) in classes.iter().zip(starts) {
        let letter = char::from_u32(*letter).expect("no stretch starts at a surrogate");
        let candidate = (obscurity(letter), letter);
        best[class] = Some(best[class].map_or(candidate, |other| other.min(candidate)));
    }
    let mut order = Vec::from_iter((0..count).filter_map(|class| Some((best[class]?, class))));
    order.sort_unstable();
    let mut numbers = vec![0; count];
    for (number, &(_, class)) in order.iter().enumerate() {
        numbers[class] = number;
    }
    classes
        .iter_mut()
        .for_each(|class| *class = numbers[*class]);
    order.into_iter().map(|((_, letter), _)| letter).collect()
}

/// How hard `letter` is to read in a message.
fn obscurity(letter: char) -> u8 {
    match letter {
        'a'..='z' => 0,
        '0'..='9' => 1,
        'A'..='Z' => 2,
        '`' | '\\' => 4,
        '!'..='~' => 3,
        ' ' => 5,
        '\n' => 6,
        _ if letter.is_alphanumeric() => 7,
        _ if !letter.is_control() && !letter.is_whitespace() => 8,
        _ => 9,
    }
}
