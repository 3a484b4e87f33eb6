namespace Backshift.Forecasting;

/// <summary>One model of an automatic forecast.</summary>
/// <param name="ModelName">The model, and any fixed seasons that are taken out before it.</param>
/// <param name="Group">The kind of model: searched, steady and so on.</param>
/// <param name="InLogs">Whether it is fitted to the logarithm of the data.</param>
/// <param name="Weight">Its share of the mixture.</param>
[JsonConverter(typeof(BackshiftJsonConverter<MixtureComponent>))]
public sealed record MixtureComponent(string ModelName, string Group, bool InLogs, double Weight);
