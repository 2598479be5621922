//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::base::limits;
use crate::session::console::Format;

/// A small modelling language for seasonal time series. With no script, starts the REPL.
#[derive(Parser)]
#[command(name = "sezon", version, disable_help_subcommand = true)]
#[command(after_help = "`sezon help` lists the language's commands.")]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub script: Script,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check a whole script, then run it
    Run(Script),
    /// Check a script without running it
    Check(Script),
    /// Print a script's plan, with every default filled in
    Explain(Script),
    /// Run a script, and write it with its prose, results and plots as one HTML page
    Report(Script),
    /// Put scripts into the standard layout
    Fmt {
        /// The scripts to rewrite; `-` goes from standard input to standard output
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
        /// Change nothing, and fail if a script is not in that layout
        #[arg(long)]
        check: bool,
    },
    /// Serve an editor through the Language Server Protocol, on standard input and output
    Lsp {
        /// Some editors add this flag; it changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Print a script that completes sezon's flags in a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, for `man -l -`
    Man,
    /// List the language's commands, or explain one
    Help {
        /// A command, test or result type
        name: Vec<String>,
    },
}

#[derive(Args)]
pub struct Script {
    /// The script; `-` is standard input
    #[arg(value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// The script's text, in place of a file
    #[arg(short = 'e', value_name = "CODE", conflicts_with = "file", allow_hyphen_values = true)]
    pub code: Option<String>,
}

#[derive(Args)]
pub struct Options {
    /// Bind each column of a data file under its name, and all of them as `data`; `-` is standard input
    #[arg(long, global = true, value_name = "FILE")]
    pub data: Vec<PathBuf>,
    /// Bind an expression before the script runs
    #[arg(long = "let", global = true, value_name = "NAME=EXPR")]
    pub bindings: Vec<String>,
    /// The form of the output
    #[arg(long, global = true, value_enum, default_value = "text")]
    pub format: Format,
    /// The folder for written files [default: the current one]
    #[arg(long, global = true, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// The random seed
    #[arg(long, global = true, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// How many threads to use; results do not depend on it [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=limits::THREADS as i64))]
    pub threads: Option<u16>,
    /// The most memory that a run may hold
    #[arg(long, global = true, value_name = "MB", default_value_t = limits::MEMORY_MEGABYTES)]
    pub memory: u32,
    #[arg(skip)]
    pub memory_in_use: Option<fn() -> usize>,
}
