//! Import, export and backup.

mod backups;
mod exporting;
mod import_files;
mod import_formats;
mod import_values;
mod importing;
