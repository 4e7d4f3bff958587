use super::output::{print, print_json};
use crate::config::provider::Presets;

#[derive(clap::Args)]
pub struct Arguments {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: Arguments) -> anyhow::Result<()> {
    let presets = Presets::load()?.facts()?;
    if arguments.json {
        return print_json(&presets);
    }
    let row = |id: &str, needs: &str, register: &str| {
        print(format_args!("{id:20}  {needs:36}  {register}"))
    };
    row("PRESET", "ALSO NEEDS", "REGISTER AN APP AT")?;
    for preset in presets {
        let needs: Vec<&str> = preset.needs.keys().map(String::as_str).collect();
        row(&preset.id, &needs.join(" "), preset.register_url.as_deref().unwrap_or_default())?;
    }
    Ok(())
}
