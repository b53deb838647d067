//! The monitor must see each unsafe thing, and pass over its safe neighbour.

mod apparatus;
mod crossings;
mod movement;
mod rig;

use trainsheet_engine::Plan;

use rig::Rig;

#[track_caller]
fn sees(plan: &Plan, act: impl for<'r, 'a> FnOnce(&'r mut Rig<'a>) -> &'r mut Rig<'a>, violations: &[&str]) {
    assert_eq!(rig::found(plan, |rig| _ = act(rig)), violations);
}
