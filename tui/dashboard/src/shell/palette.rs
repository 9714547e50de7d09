//! The two searches: for something to run, and for something to look at.

use super::{Dashboard, flows};
use crate::browser::Section;
use crate::jobs::Catalogue;
use crate::keys::Action;
use crate::overlays::{Choice, Item, Overlay, Picker};

impl Dashboard {
    pub(super) fn open_palette(&mut self) {
        // A plugin may have been rebuilt or installed since.
        self.cx.jobs.list_operations();
        self.overlay = Some(Overlay::Palette(Picker::new("Run", self.palette_items())));
    }

    /// Takes in a new list of operations, even while the palette is open.
    pub(super) fn offer(&mut self, catalogue: Catalogue) {
        if self.cx.catalogue == catalogue {
            return;
        }
        self.cx.tell_warnings(&catalogue.problems);
        self.cx.catalogue = catalogue;
        let items = self.palette_items();
        if let Some(Overlay::Palette(palette)) = &mut self.overlay {
            palette.replace(items);
        }
    }

    /// Operations, flows, and then actions: first those that apply here.
    fn palette_items(&self) -> Vec<Item> {
        let operations = self.cx.catalogue.operations.iter().map(|(name, operation)| {
            let choices = operation.parameters.iter().flat_map(|parameter| &parameter.choices);
            Item::new(name, &operation.summary, Choice::Operation(name.clone()))
                .also_found_by(choices.map(String::as_str))
        });
        let mut bindings: Vec<_> = self.cx.keymap.all().iter().collect();
        bindings.retain(|bound| bound.action != Action::Palette && !bound.scopes[0].is_mode());
        bindings.sort_by_key(|bound| !bound.applies_in(self.scope()));
        let actions = bindings.into_iter().map(|bound| {
            let keys: Vec<String> = bound.shown_keys().collect();
            Item::new(bound.label, &keys.join(" "), Choice::Action(bound.action, bound.scopes))
                .also_found_by([bound.hint])
        });
        operations.chain(flows::palette_items(&self.opened)).chain(actions).collect()
    }

    /// Offers every row of the browser's lists.
    pub(super) fn find(&mut self) {
        let wells = self.cx.library.entries.iter().enumerate();
        let mut items: Vec<_> = wells
            .map(|(index, entry)| Item::new(&entry.name, "well", Choice::Well(index)))
            .collect();
        for (section, kind) in Section::ALL.into_iter().zip(["curve", "zone", "file", "result"]) {
            for (index, row) in self.browser.rows(section, &self.cx).into_iter().enumerate() {
                let detail = format!("{kind}  {}", row.detail);
                let item = Item::new(&row.name, &detail, Choice::Item(section, index));
                items.push(item.zone_if(section == Section::Zones));
            }
        }
        self.overlay = Some(Overlay::Picker(Picker::new("Find", items)));
    }
}
