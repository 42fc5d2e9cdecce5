//! Where what is imported wants an id or a name that the project has given away.

use std::fmt;

use super::Project;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Clash {
    pub place: String,
    pub own: String,
    pub imported: String,
    /// Whether both can stay, the imported one in another place.
    pub can_move: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    KeepOwn,
    Replace,
    /// Where both cannot stay, the project's own does.
    KeepBoth,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::KeepOwn => "Keep mine",
            Self::Replace => "Replace",
            Self::KeepBoth => "Keep both",
        })
    }
}

impl Clash {
    /// What a verdict comes to, as a part of a sentence.
    pub fn outcome(&self, verdict: Verdict) -> String {
        let Self { place, own, imported, .. } = self;
        match verdict {
            Verdict::Replace => format!("{place} was “{own}”, and is now “{imported}”"),
            Verdict::KeepBoth if self.can_move => format!("{place} stays “{own}”, so “{imported}” gets another id"),
            Verdict::KeepOwn | Verdict::KeepBoth => format!("{place} stays “{own}”, and “{imported}” is left out"),
        }
    }
}

impl Project {
    /// Those of [`Self::absorb`].
    pub fn clashes(&self, other: &Self, preferred: usize) -> Vec<Clash> {
        let (mut own, mut clashes) = (self.clone(), Vec::new());
        own.discard_blank();
        for device in &other.devices {
            let taker = own.device_for(device.setup.kind(), preferred);
            let taken = own.devices[taker].setup.contents().claims(&own.art);
            for claim in device.setup.contents().claims(&other.art) {
                let rival =
                    taken.iter().find(|it| it.place == claim.place && (it.can_move || it.holder != claim.holder));
                clashes.extend(rival.map(|rival| Clash {
                    place: claim.place,
                    own: rival.holder.clone(),
                    imported: claim.holder,
                    can_move: claim.can_move,
                }));
            }
        }
        clashes
    }

    /// As [`Self::absorb`]. The art of an item that is replaced stays in the project, and that of one that is left out
    /// does not come in.
    pub fn absorb_with(&mut self, mut other: Self, preferred: usize, verdicts: &[(Clash, Verdict)]) -> Option<usize> {
        self.discard_blank();
        let places = |wanted| verdicts.iter().filter(move |(_, it)| *it == wanted).map(|(clash, _)| &clash.place);
        for device in &mut other.devices {
            let taker = self.device_for(device.setup.kind(), preferred);
            places(Verdict::Replace).for_each(|place| self.devices[taker].setup.contents_mut().give_up(place));
            let contents = device.setup.contents_mut();
            let (drawings, fonts) = (contents.drawings(), contents.fonts());
            places(Verdict::KeepOwn).for_each(|place| contents.give_up(place));
            other.art.drawings.retain(|it| !drawings.contains(&it.id) || contents.drawings().contains(&it.id));
            other.art.fonts.retain(|it| !fonts.contains(&it.id) || contents.fonts().contains(&it.id));
        }
        self.absorb(other, preferred)
    }
}
