//! The `--simd` flag of `run` and `search`.

use indet_algorithms::SimdLevel;

#[derive(Clone, clap::Args)]
pub struct Simd {
    /// Keep `auto` to these instructions: avx512, avx2, sse4.2, neon or scalar [default: the CPU's best]
    #[arg(long, env = "INDET_SIMD", value_name = "LEVEL", value_parser = parse_level)]
    simd: Option<SimdLevel>,
}

impl Simd {
    pub fn is_given(&self) -> bool {
        self.simd.is_some()
    }

    pub fn level(&self) -> SimdLevel {
        self.simd.unwrap_or_default()
    }
}

fn parse_level(name: &str) -> Result<SimdLevel, String> {
    let names: Vec<_> = SimdLevel::available().map(SimdLevel::name).collect();
    SimdLevel::available()
        .find(|level| level.name().eq_ignore_ascii_case(name))
        .ok_or_else(|| format!("this CPU has {}", names.join(", ")))
}
