//! The `indet` command.

fn main() -> std::process::ExitCode {
    indet::main()
}
