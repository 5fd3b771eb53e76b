//! The program's allocator. It is no part of the library, whose users choose their own.
//!
//! A check is over in milliseconds, so what memory costs is the kernel's work to hand it out. With
//! the system allocator, page faults take a quarter of the run. mimalloc asks for huge pages, but
//! spreads Perl's 21 MiB over twice that or more, all of which the kernel must clear. So the first
//! blocks are packed into an [arena], and mimalloc gets those that come later or are large.

#![allow(unsafe_code)]

mod arena;
mod tree_sitter;

use std::alloc::{GlobalAlloc, Layout};
use std::ptr::NonNull;

use mimalloc::MiMalloc;

pub use self::tree_sitter::share_with_tree_sitter;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

struct Allocator;

// SAFETY: each block comes from the arena or from mimalloc, and goes back to the same one.
// Inlined, these two would add a megabyte to the program.
unsafe impl GlobalAlloc for Allocator {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match arena::take(layout) {
            Some(block) => block.as_ptr(),
            None => unsafe { MiMalloc.alloc(layout) },
        }
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match NonNull::new(block).filter(|&block| arena::holds(block)) {
            Some(block) => unsafe { arena::give_back(block, layout.size()) },
            None => unsafe { MiMalloc.dealloc(block, layout) },
        }
    }
}
