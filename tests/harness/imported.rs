//! Users from other systems.

use super::{Value, World};

/// Of every imported hash.
pub const OLD_PASSWORD: &str = "Tr0ut-mañana7";
/// From the Python package bcrypt 5.1.
pub const BCRYPT: &str = "$2b$05$odLVK.bvWRAsqzZSy7mluO.lL63S.5a3FpjmNcrjGJQQ4cgQQNIVW";
/// From ASP.NET Core 10's `PasswordHasher`.
pub const ASPNET_V2: &str = "AGW1oGWf7u49IlZR0B6QNeK06khL/3AY6RL6STzTf7MC2OJ2snkXz7IZMqtPg2DESg==";
/// The sandbox's Ada.
pub const AT_GOOGLE: &str = "100000000000005550001";

pub fn import(world: &World, arguments: &str) -> Value {
    world.commands().run(&format!("import {arguments} --json")).json()
}

pub fn show(world: &World, user: &str) -> Value {
    world.commands().run(&format!("user show {user} --json")).json()
}
