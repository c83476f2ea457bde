//! The `actipm` command.

fn main() {
    actipm::command::main(std::env::args_os().collect())
}
