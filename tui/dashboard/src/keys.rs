//! What the user can do, and the keys that do it. Help, footer and palette all come from one table.

mod bindings;
#[cfg(test)]
mod page;

use std::collections::BTreeMap;

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use sondeo_model::{Error, Result};

pub(crate) use self::bindings::{Action, Scope};
use self::bindings::{BINDINGS, Binding};

const NAMED_KEYS: &str = "space comma enter esc tab backtab backspace del insert up down left right home end pageup pagedown";

/// An action where it applies, with the keys that it has for this user.
pub(crate) struct Bound {
    binding: &'static Binding,
    /// `g,g` is one key after another.
    keys: Vec<String>,
}

impl std::ops::Deref for Bound {
    type Target = Binding;

    fn deref(&self) -> &Binding {
        self.binding
    }
}

impl Bound {
    /// The keys as the user reads them.
    pub(crate) fn shown_keys(&self) -> impl Iterator<Item = String> {
        self.keys.iter().map(|sequence| sequence.replace(',', "").replace("comma", ","))
    }
}

/// Turns keys into actions, remembering the first key of a pair.
pub(crate) struct Keymap {
    bound: Vec<Bound>,
    pending: Option<String>,
}

impl Keymap {
    /// The usual keys, but for the actions in `chosen`. A chosen key leaves any other action that had it.
    pub(crate) fn new(chosen: &BTreeMap<Action, Vec<String>>) -> Result<Self> {
        if let Some(unknown) = chosen.values().flatten().find(|sequence| !is_sequence(sequence)) {
            return Err(Error::new(format!("`{unknown}` is not a key")).remedy(format!(
                "a character, ctrl-x, f1, a pair such as g,g, or one of: {NAMED_KEYS}"
            )));
        }
        let bind = |binding: &'static Binding| {
            let rivals = || {
                BINDINGS
                    .iter()
                    .filter(|other| other.overlaps(binding))
                    .filter_map(|other| chosen.get(&other.action))
                    .flatten()
            };
            let is_free = |keys: &&str| {
                !rivals().any(|taken| {
                    taken == keys
                        || taken.split(',').next() == Some(keys)
                        || keys.split(',').next() == Some(taken)
                })
            };
            let usual =
                || binding.keys.split_whitespace().filter(is_free).map(str::to_owned).collect();
            Bound { binding, keys: chosen.get(&binding.action).cloned().unwrap_or_else(usual) }
        };
        Ok(Self { bound: BINDINGS.iter().map(bind).collect(), pending: None })
    }

    pub(crate) fn in_scope(&self, scope: Scope) -> impl Iterator<Item = &Bound> {
        self.bound.iter().filter(move |bound| bound.applies_in(scope))
    }

    pub(crate) fn all(&self) -> &[Bound] {
        &self.bound
    }

    /// The first key of an action, for a message.
    pub(crate) fn key_of(&self, action: Action) -> String {
        let keys =
            self.bound.iter().filter(|bound| bound.action == action).flat_map(Bound::shown_keys);
        keys.into_iter().next().unwrap_or_else(|| "the palette".to_owned())
    }

    pub(crate) fn press(&mut self, key: KeyEvent, scope: Scope) -> Option<Action> {
        let (name, first) = (name_of(key), self.pending.take());
        let action_of = |typed: &str| {
            self.in_scope(scope)
                .find(|bound| bound.keys.iter().any(|keys| keys == typed))
                .map(|bound| bound.action)
        };
        let action = first
            .and_then(|first| action_of(&format!("{first},{name}")))
            .or_else(|| action_of(&name));
        self.pending = action.is_none().then_some(name);
        action
    }

    /// The keys that can follow the one just pressed, with what they do.
    pub(crate) fn continuations(&self, scope: Scope) -> Vec<(String, &'static str)> {
        let Some(first) = &self.pending else { return Vec::new() };
        let keys = self
            .in_scope(scope)
            .flat_map(|bound| bound.keys.iter().map(|keys| (keys, bound.binding.label)));
        keys.filter_map(|(keys, label)| {
            Some((keys.strip_prefix(first)?.strip_prefix(',')?.to_owned(), label))
        })
        .collect()
    }
}

fn is_sequence(sequence: &str) -> bool {
    let is_key = |key: &str| {
        let key = key.strip_prefix("ctrl-").unwrap_or(key);
        let is_function = key.strip_prefix('f').is_some_and(|number| number.parse::<u8>().is_ok());
        key.chars().count() == 1 || is_function || NAMED_KEYS.split(' ').any(|named| named == key)
    };
    sequence.split(',').count() <= 2 && sequence.split(',').all(is_key)
}

/// A key as the table spells it.
pub(crate) fn name_of(key: KeyEvent) -> String {
    let name = match key.code {
        KeyCode::Char(' ') => "space".to_owned(),
        KeyCode::Char(',') => "comma".to_owned(),
        KeyCode::Char(c) => c.to_string(),
        // These three are shown under other names on macOS.
        KeyCode::Enter => "enter".to_owned(),
        KeyCode::Backspace => "backspace".to_owned(),
        KeyCode::Delete => "del".to_owned(),
        other => other.to_string().to_lowercase().replace(' ', ""),
    };
    if key.modifiers.contains(KeyModifiers::CONTROL) { format!("ctrl-{name}") } else { name }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn presses(keymap: &mut Keymap, keys: &[KeyCode]) -> Vec<Option<Action>> {
        keys.iter().map(|&code| keymap.press(code.into(), Scope::Tracks)).collect()
    }

    #[test]
    fn no_key_means_two_things_in_one_place() {
        for (index, first) in BINDINGS.iter().enumerate() {
            for second in BINDINGS[..index].iter().filter(|second| second.overlaps(first)) {
                for (a, b) in first
                    .keys
                    .split_whitespace()
                    .flat_map(|a| second.keys.split_whitespace().map(move |b| (a, b)))
                {
                    assert!(
                        is_sequence(a)
                            && a != b
                            && !a.starts_with(&format!("{b},"))
                            && !b.starts_with(&format!("{a},")),
                        "{a} {b}"
                    );
                }
            }
        }
    }

    #[test]
    fn named_keys_and_pairs_reach_their_actions() {
        let keys = [
            KeyCode::Char('g'),
            KeyCode::Char('g'),
            KeyCode::Char('g'),
            KeyCode::PageDown,
            KeyCode::BackTab,
        ];
        let actions = presses(&mut Keymap::new(&BTreeMap::new()).unwrap(), &keys);
        assert_eq!(
            actions,
            [None, Some(Action::Top), None, Some(Action::PageDown), Some(Action::PreviousPane)]
        );
    }

    #[test]
    fn a_chosen_key_replaces_the_usual_one_and_leaves_its_old_action() {
        let chosen =
            |key: &str| Keymap::new(&BTreeMap::from([(Action::Quit, vec![key.to_owned()])]));
        assert_eq!(
            presses(&mut chosen("x").unwrap(), &[KeyCode::Char('q'), KeyCode::Char('x')]),
            [None, Some(Action::Quit)]
        );
        assert!(chosen("escape").is_err());
    }
}
