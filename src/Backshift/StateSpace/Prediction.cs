namespace Backshift.StateSpace;

/// <summary>The normal distribution of an observation that is still to come.</summary>
/// <param name="Mean">Its mean; NaN while it depends on a diffuse state.</param>
/// <param name="Variance">Its variance; infinite while it depends on a diffuse state.</param>
[JsonConverter(typeof(BackshiftJsonConverter<Prediction>))]
public readonly record struct Prediction(double Mean, double Variance);
