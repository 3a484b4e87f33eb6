using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.LongMemory;

/// <summary>What a fit keeps of its estimation, and a saved model does not.</summary>
/// <param name="Design">The sample.</param>
/// <param name="Memory">The estimates of d from the low frequencies alone.</param>
/// <param name="Search">The search that chose the orders, if there was one.</param>
/// <param name="Exact">The exact likelihood; null after Whittle's estimator.</param>
internal sealed record ArfimaSample(
    Design Design,
    MemoryEstimate[] Memory,
    ModelSearch? Search,
    ExactLikelihood? Exact
);
