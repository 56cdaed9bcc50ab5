//! A claim as it is typed, with every key optional, and its check.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{
    Basis, Bounds, Claim, Direction, Form, Group, Metric, Over, Pair, Rate, SeriesId, Setting, TrendSeries, X,
};

/// The keys that only some forms of claim take.
const KEYS_OF_FORMS: [&str; 12] =
    ["min", "max", "at", "within", "order", "winners", "of", "to", "over", "direction", "paired", "to_panel"];

/// For the name of an algorithm, a panel or a swept value, the name that takes its place.
pub type Replacements = BTreeMap<String, String>;

/// A `[[claims]]` table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ClaimSpec {
    claim: String,
    #[serde(default)]
    section: String,
    form: FormName,
    #[serde(default)]
    metric: Metric,
    panels: Option<Vec<String>>,
    from: Option<f64>,
    until: Option<f64>,
    order: Option<Vec<OneOrMore>>,
    winners: Option<Vec<OneOrMore>>,
    of: Option<OneOrMore>,
    to: Option<OneOrMore>,
    min: Option<f64>,
    max: Option<f64>,
    over: Option<Over>,
    at: Option<f64>,
    within: Option<f64>,
    direction: Option<Direction>,
    basis: Option<Basis>,
    caveat: Option<String>,
    finding: Option<String>,
    values: Option<Vec<X>>,
    y: Option<Vec<X>>,
    paired: Option<bool>,
    to_panel: Option<String>,
    share: Option<Rate>,
    instead: Option<Replacements>,
    pub(crate) main: Option<bool>,
    published: Option<String>,
    label: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum FormName {
    Ordering,
    Ratio,
    Crossover,
    Linearity,
    Flatness,
    Trend,
    Winner,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a name or a list of names")]
enum OneOrMore {
    One(String),
    Group(Vec<String>),
}

impl OneOrMore {
    fn all_mut(&mut self) -> &mut [String] {
        match self {
            Self::One(name) => std::slice::from_mut(name),
            Self::Group(names) => names,
        }
    }

    fn all(&self) -> &[String] {
        match self {
            Self::One(name) => std::slice::from_ref(name),
            Self::Group(names) => names,
        }
    }

    fn into_group(self) -> Group {
        self.all().iter().map(SeriesId::resolved).collect()
    }
}

impl ClaimSpec {
    pub fn text(&self) -> &str {
        &self.claim
    }

    pub fn swept_values(&self) -> impl Iterator<Item = &X> {
        self.values.iter().chain(&self.y).flatten()
    }

    /// Drops the variants that need an algorithm which is not there. Returns whether the claim itself has all.
    pub fn keep_to(&mut self, is_there: impl Fn(&String) -> bool) -> bool {
        let own = self.algorithms();
        let is_algorithm = |name: &String| own.iter().any(|other| other.eq_ignore_ascii_case(name));
        self.instead
            .iter_mut()
            .for_each(|instead| instead.retain(|replaced, by| !is_algorithm(replaced) || is_there(by)));
        own.iter().all(is_there)
    }

    /// A paper's claim becomes a reconstruction, which cannot count against it.
    pub fn move_to_another_workload(&mut self, usual_basis: Basis) {
        if self.basis.unwrap_or(usual_basis) != Basis::Ours {
            (self.basis, self.main, self.published) = (Some(Basis::Reconstruction), None, None);
            self.caveat =
                Some("The workload was changed on the command line, so it is not the paper's.".into());
        }
    }

    /// Every algorithm that it names.
    pub fn algorithms(&self) -> Vec<String> {
        self.groups().flatten().cloned().collect()
    }

    /// Every panel that it names.
    pub fn panels(&self) -> impl Iterator<Item = &String> {
        self.panels.iter().flatten().chain(&self.to_panel)
    }

    /// Each entry of `instead`.
    pub fn own_replacements(&self) -> impl Iterator<Item = (&String, &String)> {
        self.instead.iter().flatten()
    }

    /// Whether an algorithm, a panel or a swept value of it is called `name`.
    pub fn has(&self, name: &str) -> bool {
        self.replacing(&[(name.into(), String::new())].into()) != *self
    }

    pub fn replacing(&self, replacements: &Replacements) -> Self {
        let mut variant = self.clone();
        let replace = |name: &mut String| {
            if let Some((_, by)) = replacements.iter().find(|(old, _)| old.eq_ignore_ascii_case(name)) {
                name.clone_from(by);
            }
        };
        variant.algorithms_mut().for_each(replace);
        variant.places_mut().for_each(replace);
        variant
    }

    pub fn algorithms_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let listed = self.order.iter_mut().chain(&mut self.winners).flatten();
        listed.chain(&mut self.of).chain(&mut self.to).flat_map(OneOrMore::all_mut)
    }

    /// The names of its panels and swept values.
    fn places_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let values = self.values.iter_mut().chain(&mut self.y).flatten().filter_map(|value| match value {
            X::Name(name) => Some(name),
            X::Whole(_) | X::Number(_) => None,
        });
        self.panels.iter_mut().flatten().chain(&mut self.to_panel).chain(values)
    }

    fn groups(&self) -> impl Iterator<Item = &[String]> {
        let listed = self.order.iter().chain(&self.winners).flatten();
        listed.chain(&self.of).chain(&self.to).map(OneOrMore::all)
    }

    /// Checks that it has the keys of its form, and no others. Its names must be resolved. The result has no variants yet.
    pub fn check(mut self, usual_basis: Basis, setting: Setting) -> Result<Claim, String> {
        let numbers = [self.min, self.max, self.at, self.within, self.from, self.until];
        if numbers.iter().flatten().any(|number| !(0.0..f64::MAX).contains(number)) {
            return Err("the numbers of a claim must be finite, and not negative".into());
        }
        let is_order_short = self.order.as_ref().is_some_and(|order| order.len() < 2);
        if is_order_short || self.groups().any(|group| group.is_empty()) {
            return Err("a group needs at least one name, and `order` at least two entries".into());
        }

        if self.share == Some(Rate(0.0)) {
            return Err("`share` must be above 0".into());
        }

        let subject = format!("a claim of form `{:?}`", self.form).to_lowercase();
        let form = self.take_form().map_err(|keys| format!("{subject} needs {keys}"))?;
        if let Some(key) = self.key_left_over() {
            return Err(format!("{subject} does not take `{key}`"));
        }

        Ok(Claim {
            finding: self.finding.unwrap_or_else(|| self.claim.clone()),
            text: self.claim,
            section: self.section,
            basis: self.basis.unwrap_or(usual_basis),
            caveat: self.caveat.unwrap_or_default(),
            is_main: self.main == Some(true),
            published: self.published,
            label: self.label,
            metric: self.metric,
            panels: self.panels,
            range: Bounds::between(self.from, self.until),
            values: self.values,
            y: self.y,
            form,
            share: self.share.map_or(1.0, |Rate(share)| share),
            setting,
            variants: Vec::new(),
        })
    }

    /// Takes out the keys that the form uses. The error names what is missing.
    fn take_form(&mut self) -> Result<Form, &'static str> {
        let group = |names: &mut Option<OneOrMore>| names.take().map(OneOrMore::into_group);
        let groups = |list: &mut Option<Vec<OneOrMore>>| {
            list.take().map(|list| Vec::from_iter(list.into_iter().map(OneOrMore::into_group)))
        };

        Ok(match self.form {
            FormName::Ordering => Form::Ratio {
                pairs: pairs_in_order(&groups(&mut self.order).ok_or("`order`")?),
                to_panel: None,
                bounds: Bounds::better_in(self.metric),
                over: self.over.take().unwrap_or(Over::Each),
            },
            FormName::Ratio => Form::Ratio {
                pairs: self.take_pairs()?,
                to_panel: self.to_panel.take(),
                bounds: self.take_bounds()?,
                over: self.over.take().unwrap_or(Over::Each),
            },
            FormName::Crossover => Form::Crossover {
                pairs: self.take_pairs()?,
                at: self.at.take().ok_or("`at`")?,
                within: self.within.take().ok_or("`within`")?,
            },
            FormName::Linearity => Form::Linearity {
                of: group(&mut self.of).ok_or("`of`")?,
                within: self.within.take().ok_or("`within`")?,
            },
            FormName::Flatness => Form::Flatness {
                of: group(&mut self.of).ok_or("`of`")?,
                max: self.max.take().ok_or("`max`")?,
            },
            FormName::Trend => Form::Trend {
                series: self.take_series()?,
                direction: self.direction.take().ok_or("`direction`")?,
            },
            FormName::Winner => Form::Winner {
                winners: groups(&mut self.winners).ok_or("`winners`")?,
                of: group(&mut self.of),
            },
        })
    }

    /// With `paired`, each of `of` with its own of `to`; otherwise the two groups.
    fn take_pairs(&mut self) -> Result<Vec<Pair>, &'static str> {
        let of = self.of.take().ok_or("`of`")?.into_group();
        let to = self.to.take().ok_or("`to`")?.into_group();
        match self.paired.take() {
            Some(true) if of.len() != to.len() => Err("as many names in `to` as in `of`, if it is `paired`"),
            Some(true) => {
                Ok(of.into_iter().zip(to).map(|(of, to)| Pair { of: vec![of], to: vec![to] }).collect())
            }
            Some(false) | None => Ok(vec![Pair { of, to }]),
        }
    }

    fn take_series(&mut self) -> Result<Vec<TrendSeries>, &'static str> {
        if self.to.is_none() {
            let of = self.of.take().ok_or("`of`")?.into_group();
            return Ok(of.into_iter().map(|of| TrendSeries { of, to: None }).collect());
        }
        let mut series = Vec::new();
        for Pair { of, to } in self.take_pairs()? {
            series.extend(of.into_iter().map(|of| TrendSeries { of, to: Some(to.clone()) }));
        }
        Ok(series)
    }

    /// A key of some form that is still there after [`Self::take_form`].
    fn key_left_over(&self) -> Option<&'static str> {
        let rest = serde_json::json!(self);
        KEYS_OF_FORMS.into_iter().find(|&key| !rest[key].is_null())
    }

    fn take_bounds(&mut self) -> Result<Bounds, &'static str> {
        match (self.min.take(), self.max.take()) {
            (None, None) => Err("`min`, `max` or both"),
            (min, max) => Ok(Bounds::between(min, max)),
        }
    }
}

/// Every member of each group, with every member of the next.
fn pairs_in_order(order: &[Group]) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for (leaders, followers) in order.iter().zip(&order[1..]) {
        for ahead in leaders {
            pairs.extend(
                followers.iter().map(|behind| Pair { of: vec![ahead.clone()], to: vec![behind.clone()] }),
            );
        }
    }
    pairs
}
