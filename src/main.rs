//! The `diagcheck` program.

mod allocator;

fn main() -> std::process::ExitCode {
    allocator::share_with_tree_sitter();
    diagcheck::run()
}
