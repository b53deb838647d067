use trainsheet_pipeline::{Problems, Question};

use crate::options::DatasetArgs;
use crate::reply::{Format, Reply};

/// Say why a train waited, or why a signal showed its aspect
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet explain --scenario merrimack-meet --signal R018 --at 4:35pm")]
pub struct ExplainArgs {
    #[command(flatten)]
    chosen: DatasetArgs,
    /// The scenario to replay; needed unless there is only one
    #[arg(long, value_name = "NAME")]
    scenario: Option<String>,
    /// The train to ask about [default: every train, unless a signal is named]
    #[arg(long, value_name = "NAME")]
    train: Option<String>,
    /// The signal to ask about; with --train and no time, as that train passed it
    #[arg(long, value_name = "NAME")]
    signal: Option<String>,
    /// The moment to ask about, such as 4:35pm or 16:35:20 [default: the whole run]
    #[arg(long, alias = "time", value_name = "TIME", num_args = 1..=2)]
    at: Vec<String>,
}

impl ExplainArgs {
    pub fn run(mut self, format: Format) -> Result<Reply, Problems> {
        // `--at 4:35 PM` needs no quotes, but any other second word is a dataset.
        let is_half_of_day = |word: &str| matches!(word.to_lowercase().replace('.', "").as_str(), "am" | "pm");
        self.chosen
            .datasets
            .extend(self.at.extract_if(self.at.len().min(1).., |word| !is_half_of_day(word)).map(Into::into));
        let at = (!self.at.is_empty()).then(|| self.at.join(" "));
        let question = Question { scenario: self.scenario, train: self.train, signal: self.signal, at };
        Ok(Reply::rows(&self.chosen.read()?.explain(&question)?, format))
    }
}
