//! What a claim's verdict is worth, and the claims counted by that.

use serde::Serialize;

use crate::tables::Claim;

pub(crate) const PREDICTION: &str = "prediction";
const TRANSCRIPTION: &str = "transcription";
const UNSTATED: (&str, &str) = ("unstated", "the claim does not say");

/// Each kind of evidence with its meaning, the strongest first.
pub(crate) const KINDS: [(&str, &str); 5] = [
    (PREDICTION, "the model against something that happened"),
    ("arithmetic", "one printed figure worked out from others"),
    ("behaviour", "the engine follows a rule that is described"),
    ("fitted", "an assumption was chosen to give it"),
    (TRANSCRIPTION, "an input read back, which tests only the typing"),
];

/// How the claims of one kind fared, of those that can be checked.
#[derive(Serialize)]
pub(crate) struct EvidenceCount {
    evidence: &'static str,
    meaning: &'static str,
    reproduced: usize,
    conflicts: usize,
    failed: usize,
}

/// The kinds that have any claim, with transcriptions last.
pub(crate) fn count(claims: &[Claim]) -> Vec<EvidenceCount> {
    let mut kinds = KINDS.to_vec();
    kinds.insert(KINDS.len() - 1, UNSTATED);
    let counts = kinds.into_iter().map(|(evidence, meaning)| {
        let own = || claims.iter().filter(|claim| claim.evidence.as_deref().unwrap_or(UNSTATED.0) == evidence);
        let with = |verdict: &str| own().filter(|claim| claim.verdict == verdict).count();
        let [reproduced, conflicts, failed] = ["reproduced", "source-conflict", "failed"].map(with);
        EvidenceCount { evidence, meaning, reproduced, conflicts, failed }
    });
    counts.filter(|count| count.reproduced + count.conflicts + count.failed > 0).collect()
}

/// The summary's lines about the claims, each with its label; none unless a claim states its evidence.
pub(crate) fn summary(claims: &[Claim]) -> Vec<(&'static str, String)> {
    if claims.iter().all(|claim| claim.evidence.is_none()) {
        return Vec::new();
    }
    let line = |(index, count): (usize, EvidenceCount)| {
        let verdicts =
            [(count.reproduced, "reproduced"), (count.conflicts, "source-conflict"), (count.failed, "failed")];
        let verdicts: Vec<_> =
            verdicts.iter().filter(|(n, _)| *n > 0).map(|(n, words)| format!("{n} {words}")).collect();
        let label = match count.evidence {
            TRANSCRIPTION => "read back",
            _ if index == 0 => "claims",
            _ => "",
        };
        (label, format!("{}: {}", count.evidence, verdicts.join(", ")))
    };
    let unchecked = claims.iter().filter(|claim| claim.verdict == "not-checkable").count();
    let unchecked = (unchecked > 0).then(|| ("unchecked", format!("{unchecked} not-checkable")));
    count(claims).into_iter().enumerate().map(line).chain(unchecked).collect()
}
