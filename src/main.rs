//! The `diagcheck` program.

/// A check is over in milliseconds, and with the system allocator a quarter of them go on page
/// faults. Version 2 of mimalloc needs a third less memory for it than version 3.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    diagcheck::run()
}
