use clap::CommandFactory;
use clap_complete::Shell;
use trainsheet_pipeline::Problems;

use crate::Arguments;
use crate::reply::{Format, Reply};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet completions fish > ~/.config/fish/completions/trainsheet.fish")]
pub struct CompletionsArgs {
    /// The shell that will read the script
    shell: Shell,
}

impl CompletionsArgs {
    pub fn run(self, _: Format) -> Result<Reply, Problems> {
        // Given standard output itself, the generator would panic on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "trainsheet", &mut script);
        Ok(Reply::text(String::from_utf8_lossy(&script)))
    }
}
