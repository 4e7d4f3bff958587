mod clock_checks;
mod resealing;
mod sweep;
