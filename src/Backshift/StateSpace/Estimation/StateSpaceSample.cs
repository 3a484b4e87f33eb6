using Backshift.Formulas;

namespace Backshift.StateSpace;

/// <summary>What a fit keeps of its estimation, and a saved model does not.</summary>
internal sealed record StateSpaceSample(Design Design, SystemFamily Family, SystemLikelihood Likelihood);
