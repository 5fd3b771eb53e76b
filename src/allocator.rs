//! The program's allocator. It is no part of the library, whose users choose their own.
//!
//! A check is over in milliseconds, and with the system allocator a quarter of them go on page
//! faults. Version 2 of mimalloc needs a third less memory for it than version 3.

#![allow(unsafe_code)]

use std::ffi::c_void;

use libmimalloc_sys::{mi_free, mi_malloc, mi_realloc, mi_zalloc};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// To be called first in `main`. With the C library's allocator, compiling the query causes two
/// thirds of a check's page faults, which is 8% of its processor time.
pub fn share_with_tree_sitter() {
    let allocator = tree_sitter::Allocator {
        malloc,
        calloc,
        realloc,
        free: mi_free,
    };
    // SAFETY: there is no other thread yet, and tree-sitter has not been used. All four functions
    // are mimalloc's, which aligns as `malloc` does, and none returns null.
    unsafe { tree_sitter::set_allocator(Some(allocator)) }
}

extern "C" fn malloc(size: usize) -> *mut c_void {
    // SAFETY: any size may be asked for.
    or_abort(unsafe { mi_malloc(size) })
}

extern "C" fn calloc(count: usize, size: usize) -> *mut c_void {
    // SAFETY: any size may be asked for. One that has overflowed is refused.
    or_abort(unsafe { mi_zalloc(count.saturating_mul(size)) })
}

unsafe extern "C" fn realloc(block: *mut c_void, size: usize) -> *mut c_void {
    // SAFETY: tree-sitter passes null or a block from these functions.
    or_abort(unsafe { mi_realloc(block, size) })
}

fn or_abort(block: *mut c_void) -> *mut c_void {
    if block.is_null() {
        eprintln!("diagcheck: out of memory");
        std::process::abort();
    }
    block
}
