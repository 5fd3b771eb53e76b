//! `malloc` and its kin for tree-sitter, over the program's allocator.
//!
//! With the C library's, compiling the query causes two thirds of a check's page faults.

use std::alloc::{self, Layout};
use std::ffi::c_void;

/// C does not give the size of a block that it frees, so that is kept in front of it.
#[repr(C, align(16))]
struct Header(Layout);

/// To be called first in `main`.
pub fn share_with_tree_sitter() {
    let allocator = tree_sitter::Allocator {
        malloc,
        calloc,
        realloc,
        free,
    };
    // SAFETY: there is no other thread yet, and tree-sitter has not been used. The four functions
    // belong together, align as `malloc` does, and never return null.
    unsafe { tree_sitter::set_allocator(Some(allocator)) }
}

extern "C" fn malloc(size: usize) -> *mut c_void {
    let whole = size.saturating_add(size_of::<Header>());
    let layout =
        Layout::from_size_align(whole, align_of::<Header>()).expect("no block is so large");
    // SAFETY: the block is not empty, and starts with room for the header.
    unsafe {
        let header = alloc::alloc(layout).cast::<Header>();
        if header.is_null() {
            alloc::handle_alloc_error(layout);
        }
        header.write(Header(layout));
        header.add(1).cast()
    }
}

extern "C" fn calloc(count: usize, size: usize) -> *mut c_void {
    let size = count.saturating_mul(size);
    let block = malloc(size);
    // SAFETY: the block has this size.
    unsafe { block.cast::<u8>().write_bytes(0, size) };
    block
}

unsafe extern "C" fn realloc(old: *mut c_void, size: usize) -> *mut c_void {
    let new = malloc(size);
    if !old.is_null() {
        // SAFETY: `old` came from `malloc`, and no more is copied than both blocks hold.
        unsafe {
            let old_size = (*old.cast::<Header>().sub(1)).0.size() - size_of::<Header>();
            new.cast::<u8>()
                .copy_from_nonoverlapping(old.cast(), old_size.min(size));
            free(old);
        }
    }
    new
}

unsafe extern "C" fn free(block: *mut c_void) {
    if !block.is_null() {
        // SAFETY: `block` came from `malloc`, which put its layout in front of it.
        unsafe {
            let header = block.cast::<Header>().sub(1);
            alloc::dealloc(header.cast(), (*header).0);
        }
    }
}
