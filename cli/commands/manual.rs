//! `sondeo completions` and `sondeo man`, which take in the operations of the plugins at hand.

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use sondeo_model::{Error, Result};

use crate::console::Console;

fn whole_command(console: &Console) -> Command {
    let run = super::run::command("run", &super::plugins::load(console));
    crate::Arguments::command().mut_subcommand("run", |_| run.allow_external_subcommands(false))
}

pub(crate) fn completions(shell: Shell, console: &Console) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut whole_command(console), "sondeo", &mut script);
    let _ = console.print_bytes(&script);
    Ok(())
}

/// One page, with a section for each command.
pub(crate) fn man(console: &Console) -> Result<()> {
    let (command, mut page) = (whole_command(console), Vec::new());
    let mut write = || {
        clap_mangen::Man::new(command.clone()).render(&mut page)?;
        for subcommand in command.get_subcommands() {
            let (man, mut section) = (
                clap_mangen::Man::new(subcommand.clone().subcommand_help_heading("Commands")),
                Vec::new(),
            );
            man.render_synopsis_section(&mut section)?;
            man.render_options_section(&mut section)?;
            if subcommand.has_subcommands() {
                man.render_subcommands_section(&mut section)?;
            }
            let section = String::from_utf8_lossy(&section).replace(".SH ", ".SS ");
            page.extend(
                format!(".SH \"SONDEO {}\"\n{section}", subcommand.get_name().to_uppercase())
                    .bytes(),
            );
        }
        Ok::<_, std::io::Error>(())
    };
    write().map_err(|error| Error::new(error.to_string()))?;
    let _ = console.print_bytes(&page);
    Ok(())
}
