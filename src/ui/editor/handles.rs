//! The handles round a selection, which scale and turn it.

use iced::Vector;

use super::camera::View;
use super::{Editor, Tool};
use crate::art::floating::Pose;

pub(super) const HINT: &str = "Drag the selection to move it, a square to scale it, the round handle to turn it (Shift keeps even). Enter drops it";
/// On the screen: a handle's side, and how far outside the selection it and the one for turning stand.
pub(super) const SIDE: f32 = 8.0;
const OUTSIDE: f32 = 6.0;
const STALK: f32 = 20.0;
/// A turn that is within so many degrees of a right angle is that angle, which loses no pixel.
const SNAP: f32 = 5.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Handle {
    /// As for [`Pose::rim`].
    Rim(i32, i32),
    Turn,
}

impl Handle {
    /// The pose after a drag of this between two places of the drawing.
    pub(super) fn dragged(self, pose: Pose, from: (f32, f32), to: (f32, f32), evenly: bool) -> Pose {
        match self {
            Self::Rim(across, down) => pose.stretched((across, down), (to.0 - from.0, to.1 - from.1), evenly),
            Self::Turn => {
                let bearing = |(x, y): (f32, f32)| (y - pose.centre.1).atan2(x - pose.centre.0).to_degrees();
                let (degrees, step) = (pose.degrees + bearing(to) - bearing(from), if evenly { 15.0 } else { 1.0 });
                let square = (degrees / 90.0).round() * 90.0;
                let degrees = if (degrees - square).abs() < SNAP { square } else { degrees };
                Pose { degrees: ((degrees / step).round() * step).rem_euclid(360.0), ..pose }
            }
        }
    }
}

impl Editor {
    pub(super) fn has_handles(&self) -> bool {
        self.selection.is_some() && (self.tools.tool.selects() || self.tools.tool == Tool::Move) && !self.is_selecting()
    }

    /// Each with its middle on the canvas.
    pub(super) fn handles(&self, view: View) -> Vec<(Handle, iced::Point)> {
        let Some(pose) = self.pose().filter(|_| self.has_handles()) else { return Vec::new() };
        let place = |across: i32, down: i32, beyond: f32| {
            let reach = |side: i32, length: u32| side as f32 * (length as f32 / 2.0 + beyond / view.zoom);
            let (x, y) = pose.outward((reach(across, pose.size.width), reach(down, pose.size.height)));
            iced::Point::ORIGIN + view.corner + Vector::new(x, y) * view.zoom
        };
        let rims = [(-1, -1), (1, -1), (1, 1), (-1, 1), (0, -1), (1, 0), (0, 1), (-1, 0)];
        let rims = rims.map(|(across, down)| (Handle::Rim(across, down), place(across, down, OUTSIDE)));
        rims.into_iter().chain([(Handle::Turn, place(0, -1, STALK))]).collect()
    }

    pub(super) fn handle_at(&self, position: iced::Point, view: View) -> Option<Handle> {
        let is_near =
            |(_, at): &(Handle, iced::Point)| (at.x - position.x).abs().max((at.y - position.y).abs()) <= OUTSIDE;
        self.handles(view).into_iter().find(is_near).map(|(handle, _)| handle)
    }
}
