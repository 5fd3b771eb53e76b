//! The `diagcheck` program.

/// A check is over in milliseconds, and with the system's allocator page faults take over a quarter
/// of that. The library leaves the choice to its users.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    diagcheck::run()
}
