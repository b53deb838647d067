//! One file for each command: its arguments, its example and its `run`.

mod bless;
mod check;
mod completions;
mod explain;
mod export;
mod import;
mod list;
mod new;
mod prove;
mod query;
mod replay;
mod study;
mod verify;

use trainsheet_pipeline::Problems;

use crate::reply::{Format, Reply};

macro_rules! commands {
    ($($module:ident::$name:ident,)+) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($name($module::$name),)+
        }

        impl Command {
            pub fn run(self, format: Format) -> Result<Reply, Problems> {
                match self {
                    $(Self::$name(command) => command.run(format),)+
                }
            }
        }
    };
}

// In the order of `--help`.
commands! {
    list::List,
    check::Check,
    replay::Replay,
    verify::Verify,
    bless::Bless,
    query::Query,
    explain::Explain,
    new::New,
    import::Import,
    export::Export,
    prove::Prove,
    study::Study,
    completions::Completions,
}
