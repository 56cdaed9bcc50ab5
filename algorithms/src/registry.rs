//! Every algorithm, one per line: its name, its printed name, its source and what it serves. A line here
//! brings the conformance suite and every command.

use crate::Algorithm as A;
use crate::Model::{Exact, M1, M2, M3};
use crate::algorithm::Source;
use crate::papers::chains::{Arrays, Linked};
use crate::papers::fingerprint::{Direct, LowBits, Plain, Tabled};
use crate::papers::hctam::{Equal, Lazy, M1d, M1q, M2d, M2q, M3d, M3q};
use crate::papers::letter_codes::{BitSets, PrimeProducts};
use crate::papers::{
    a4, aoso, bms, bms_part, bndm, fjs, g, horspool, hybrid, kmp, kmp_indet, ks, multi1, naive,
};
use crate::papers::{multi1_adaptive, naive_primes, qgram, rf, shift_or, wu_manber};
use crate::rivals::{bm_indet, convolution, epsm, hash_chain, sbndm, wide_naive};

const HOLUB: &str = "Holub, Smyth, Wang 2008";
const HOLUB_FUTURE: &str = "Holub, Smyth, Wang 2008, future work";
const SMYTH: &str = "Smyth, Wang, Yu 2008";
const TARHIO: &str = "Tarhio, Peltola 1997";
const KIM: &str = "Kim, Kim 1999";

const BMS: Source = Source(HOLUB, &["sunday1990", "holub2008"]);
const BNDM: Source = Source(HOLUB, &["navarro1998", "holub2008"]);
const BMS_FUTURE: Source = Source(HOLUB_FUTURE, &["sunday1990", "holub2008"]);
const BNDM_FUTURE: Source = Source(HOLUB_FUTURE, &["navarro1998", "holub2008"]);
const AOSO: Source = Source(HOLUB_FUTURE, &["fredriksson2005", "holub2008"]);
const HYBRID: Source = Source(SMYTH, &["smyth2008"]);
const KMP_INDET: Source = Source("Mhaskar, Smyth 2020", &["mhaskar2020"]);
const BM_INDET: Source = Source("Dehghani, Lecroq, Mhaskar, Smyth 2022", &["dehghani2022"]);
const Q_GRAMS: Source = Source(TARHIO, &["tarhio1997"]);
const KIM_SHAWE_TAYLOR: Source = Source(TARHIO, &["kim1994", "tarhio1997"]);
const MULTI1: Source = Source(KIM, &["kim1999"]);
const SBNDM: Source = Source("Ďurian, Holub, Peltola, Tarhio 2009", &["durian2009"]);

/// A `static` would be compiled into the unit tests too, which do not use it.
#[rustfmt::skip]
pub(crate) const ALGORITHMS: &[A] = &[
    A::new("auto", "indet", M3, crate::auto::prepare).any_constraint().for_sets(),
    A::of::<naive::Naive>("naive", "Naive (bit sets)", Source(HOLUB, &[]), M3).any_constraint(),
    A::of::<bms::Bms<Equal>>("bms", "BMS", BMS, Exact),
    A::of::<bms::Bms<M1q>>("bms_1q", "BMS_1q", BMS, M1),
    A::of::<bms::Bms<M1d>>("bms_1d", "BMS_1d", BMS, M1).local(),
    A::of::<bms::Bms<M2q>>("bms_2q", "BMS_2q", BMS, M2),
    A::of::<bms::Bms<M2d>>("bms_2d", "BMS_2d", BMS, M2).local(),
    A::of::<bms::Bms<M3q>>("bms_3q", "BMS_3q", BMS, M3),
    A::of::<bms::Bms<M3d>>("bms_3d", "BMS_3d", BMS, M3).local(),
    A::of::<bms::Bms<Lazy>>("bms_3d_lazy", "BMS_3d (lazy)", BMS_FUTURE, M3).local(),
    A::of::<bms_part::BmsPart>("bms_3q_part", "BMS_3q (part)", BMS_FUTURE, M3),
    A::of::<bndm::Bndm<Equal>>("bndm", "BNDM", BNDM, Exact),
    A::of::<bndm::Bndm<M1q>>("bndm_1q", "BNDM_1q", BNDM, M1),
    A::of::<bndm::Bndm<M2q>>("bndm_2q", "BNDM_2q", BNDM, M2),
    A::of::<bndm::Bndm<M3q>>("bndm_3q", "BNDM_3q", BNDM, M3),
    A::of::<bndm::Bndm<M3q, 32>>("bndm_3q_w32", "BNDM_3q (32 bits)", BNDM, M3),
    A::of::<bndm::Bndm<M1d>>("bndm_1d", "BNDM_1d", BNDM_FUTURE, M1).local(),
    A::of::<bndm::Bndm<M2d>>("bndm_2d", "BNDM_2d", BNDM_FUTURE, M2).local(),
    A::of::<bndm::Bndm<M3d>>("bndm_3d", "BNDM_3d", BNDM_FUTURE, M3).local(),
    A::of::<shift_or::ShiftOr>("shift_or", "Shift-Or", Source(HOLUB, &["baezayates1992"]), M3),
    A::of::<aoso::Aoso<2>>("aoso.2", "AOSO.2", AOSO, M3),
    A::of::<aoso::Aoso<4>>("aoso.4", "AOSO.4", AOSO, M3),
    A::of::<aoso::Aoso<8>>("aoso.8", "AOSO.8", AOSO, M3),
    A::of::<shift_or::ShiftAnd>("shift_and", "Shift-And", Source(SMYTH, &["wu1992"]), M3),
    A::of::<hybrid::Hybrid>("hybrid", "Hybrid", HYBRID, M3),
    A::of::<kmp::Kmp>("kmp", "KMP", Source(SMYTH, &["knuth1977"]), Exact),
    A::of::<fjs::Fjs>("fjs", "FJS", Source(SMYTH, &["franek2005"]), Exact),
    A::of::<fjs::IndeterminateFjs>("ifjs", "iFJS", HYBRID, M3),
    A::of::<kmp_indet::KmpIndet<PrimeProducts>>("kmp_indet", "KMP_Indet", KMP_INDET, M3).limited("15 base letters in the text"),
    A::of::<kmp_indet::KmpIndet<BitSets>>("kmp_indet_bits", "KMP_Indet (bit sets)", KMP_INDET, M3).limited("128 base letters in the text"),
    A::of::<naive_primes::NaivePrimes>("naive_primes", "Naive (primes)", KMP_INDET, M3).limited("15 base letters in the text"),
    A::of::<horspool::Horspool>("horspool", "Horspool", Source(TARHIO, &["horspool1980"]), Exact),
    A::of::<qgram::QGram<Plain, 2, true>>("a2.2", "A2.2", Q_GRAMS, Exact),
    A::of::<qgram::QGram<Tabled<2>, 2>>("a3.2", "A3.2", Q_GRAMS, Exact),
    A::of::<qgram::QGram<Tabled<3>, 3>>("a3.3", "A3.3", Q_GRAMS, Exact),
    A::of::<qgram::QGram<Tabled<4>, 4>>("a3.4", "A3.4", Q_GRAMS, Exact),
    A::of::<qgram::QGram<Tabled<5>, 5>>("a3.5", "A3.5", Q_GRAMS, Exact),
    A::of::<qgram::QGram<Tabled<6>, 6>>("a3.6", "A3.6", Q_GRAMS, Exact),
    A::of::<qgram::QGram<Tabled<7>, 7>>("a3.7", "A3.7", Q_GRAMS, Exact),
    A::of::<qgram::QGram<Tabled<8>, 8>>("a3.8", "A3.8", Q_GRAMS, Exact),
    A::of::<a4::A4<2>>("a4.2", "A4.2", Q_GRAMS, Exact),
    A::of::<a4::A4<3>>("a4.3", "A4.3", Q_GRAMS, Exact),
    A::of::<a4::A4<4>>("a4.4", "A4.4", Q_GRAMS, Exact),
    A::of::<a4::A4<5>>("a4.5", "A4.5", Q_GRAMS, Exact),
    A::of::<a4::A4<6>>("a4.6", "A4.6", Q_GRAMS, Exact),
    A::of::<a4::A4<7>>("a4.7", "A4.7", Q_GRAMS, Exact),
    A::of::<a4::A4<8>>("a4.8", "A4.8", Q_GRAMS, Exact),
    A::of::<qgram::QGram<Tabled<4>, 4, true>>("a4.4_noskip", "A4.4 (no skip loop)", Q_GRAMS, Exact),
    A::of::<qgram::QGram<Tabled<5>, 5, true>>("a4.5_noskip", "A4.5 (no skip loop)", Q_GRAMS, Exact),
    A::of::<qgram::QGram<Tabled<6>, 6, true>>("a4.6_noskip", "A4.6 (no skip loop)", Q_GRAMS, Exact),
    A::of::<a4::A4<4>>("a4", "A4", Q_GRAMS, Exact).prepared_by(a4::prepare_with_best_q),
    A::of::<qgram::QGram<LowBits, 4>>("b.4", "B.4", KIM_SHAWE_TAYLOR, Exact),
    A::of::<qgram::QGram<LowBits, 6>>("b.6", "B.6", KIM_SHAWE_TAYLOR, Exact),
    A::of::<qgram::QGram<Direct, 6>>("bc.6", "BC.6", Q_GRAMS, Exact),
    A::of::<qgram::QGram<Direct, 7>>("bc.7", "BC.7", Q_GRAMS, Exact),
    A::of::<g::G>("g", "G", Source(TARHIO, &["hume1991", "tarhio1997"]), Exact),
    A::of::<rf::ReverseFactor<false>>("rf", "RF", Source(TARHIO, &["lecroq1992"]), Exact),
    A::of::<rf::ReverseFactor<true>>("rf_compact", "RF (compact)", Source("Tarhio, Peltola 1997, with a compact automaton", &["lecroq1992"]), Exact),
    A::of::<ks::Ks>("ks", "KS", KIM_SHAWE_TAYLOR, Exact),
    A::of::<multi1::Multi1<Arrays>>("multi1", "MULTI1", MULTI1, Exact).for_sets(),
    A::of::<multi1::Multi1<Linked>>("multi1_linked", "MULTI1 (linked)", MULTI1, Exact).for_sets(),
    A::of::<multi1::Multi1<Arrays, true>>("multi1_fitted", "MULTI1 (fitted)", Source("Kim, Kim 1999, with a table that fits the set", &["kim1999"]), Exact).for_sets(),
    A::of::<multi1_adaptive::Multi1Adaptive>("multi1_adaptive", "MULTI1 (adaptive)", Source("Kim, Kim 1999, future work", &["kim1999"]), Exact).for_sets(),
    A::of::<wu_manber::WuManber>("wu_manber", "Wu–Manber", Source(KIM, &["wu1994"]), Exact).for_sets(),
    A::of::<bm_indet::BmIndet<PrimeProducts>>("bm_indet", "BM_Indet", BM_INDET, M3).limited("15 base letters in the text"),
    A::of::<bm_indet::BmIndet<BitSets>>("bm_indet_bits", "BM_Indet (bit sets)", BM_INDET, M3).limited("128 base letters in the text"),
    A::of::<sbndm::Sbndm<2>>("sbndm.2", "SBNDM.2", SBNDM, M3),
    A::of::<sbndm::Sbndm<4>>("sbndm.4", "SBNDM.4", SBNDM, M3),
    A::of::<sbndm::Sbndm<6>>("sbndm.6", "SBNDM.6", SBNDM, M3),
    A::of::<sbndm::Sbndm<8>>("sbndm.8", "SBNDM.8", SBNDM, M3),
    A::of::<convolution::Convolution>("convolution", "Convolution", Source("Fischer, Paterson 1974", &["fischer1974"]), M3),
    A::of::<epsm::Epsm>("epsm", "EPSM", Source("Faro, Külekci 2013", &["faro2013"]), Exact),
    A::new("hash_chain", "Palmer, Faro, Scafiti 2024", Exact, hash_chain::prepare).printed_as("Hash Chain").citing(&["palmer2024"]),
    A::new("wide_naive", "Tarhio, Holub, Giaquinta 2017", M3, wide_naive::prepare).printed_as("Wide naive").citing(&["tarhio2017"]),
];
