//! The format of a parser's tables, which the macro writes and the runtime reads.
//!
//! They are one byte string, which costs the compiler a single token. Each kind of number is
//! encoded beside the place where it is decoded, and one list of parts gives reader and writer.
//!
//! This crate is an implementation detail: its items change without notice. Use `univocal`.

#![doc(hidden)]
#![cfg_attr(not(feature = "write"), no_std)]

/// Declares types of ids. Comparing them costs no call even in a debug build.
macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, Eq, PartialOrd, Ord)]
        pub struct $name(pub u32);

        impl PartialEq for $name {
            #[inline(always)]
            fn eq(&self, other: &Self) -> bool {
                self.0 == other.0
            }
        }
    )*};
}

/// Declares a record that is read in place, and its twin that is written.
macro_rules! record {
    (
        $(#[$doc:meta])*
        $name:ident, written from $parts:ident {
            $($(#[$field_doc:meta])* $field:ident: $ty:ty,)*
        }
    ) => {
        $(#[$doc])*
        pub struct $name {
            $($field: $ty,)*
        }

        impl $name {
            pub(crate) const fn read(input: &mut &'static [u8]) -> Self {
                Self { $($field: <$ty>::read(input),)* }
            }
        }

        #[doc = concat!("The parts of [`", stringify!($name), "`], to be written.")]
        #[cfg(feature = "write")]
        #[derive(Default)]
        pub struct $parts {
            $($(#[$field_doc])* pub $field: crate::Packed<$ty>,)*
        }

        #[cfg(feature = "write")]
        impl $parts {
            /// The parts, end to end.
            pub fn pack(&self) -> crate::Packed<$name> {
                crate::Packed::join(&[$(self.$field.bytes(),)*])
            }
        }
    };
}

mod lexer;
#[cfg(feature = "write")]
mod pack;
mod packed;
mod parser;

pub use lexer::*;
#[cfg(feature = "write")]
pub use pack::{Packed, Row};
pub use packed::{Array, Matrix, Number};
pub use parser::*;
