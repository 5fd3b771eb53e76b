//! The `diagcheck` program.

mod allocator;
mod threads;

fn main() -> std::process::ExitCode {
    allocator::share_with_tree_sitter();
    threads::start_pool();
    diagcheck::run()
}
