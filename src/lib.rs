//! A parser generator whose builds fail on ambiguity.

#![no_std]
