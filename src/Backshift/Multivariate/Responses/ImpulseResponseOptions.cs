using Backshift.Presentation;

namespace Backshift.Multivariate;

/// <summary>How the bootstrap bands of impulse responses are made.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<ImpulseResponseOptions>))]
public sealed record ImpulseResponseOptions
{
    /// <summary>The number of bootstrap samples, up to 100,000. The default is 1,000, and 0 gives no bands.</summary>
    public int Draws { get; init; } = 1000;

    /// <summary>The coverage of a band at each step, in per cent or as a share below 1. The default is 95.</summary>
    public double Level { get; init; } = 95;

    /// <summary>The seed of the draws. The same seed and data give the same bands.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Stops the bootstrap.</summary>
    [JsonIgnore]
    public CancellationToken Cancellation { get; init; }

    /// <summary>The options and their values.</summary>
    public override string ToString() => RecordText.WithoutToken(nameof(ImpulseResponseOptions), PrintMembers);
}
