using Backshift.Data;

namespace Backshift.Inference;

/// <summary>The residuals and fitted values of one of a fit's responses.</summary>
/// <param name="Name">The response as it was typed.</param>
/// <param name="Errors">The one-step errors.</param>
/// <param name="Standardized">The errors that are white noise if the model is right, with unit variance.</param>
/// <param name="Fitted">The one-step predictions.</param>
internal sealed record ResponseResiduals(string Name, Series Errors, Series Standardized, Series Fitted);
