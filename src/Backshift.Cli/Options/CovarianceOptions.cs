using System.CommandLine;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>--se and the options of a HAC covariance.</summary>
internal sealed class CovarianceOptions
{
    private readonly ChoiceOption<CovarianceKind> kind = new(
        "--se",
        "How standard errors are estimated; each method offers those that suit it"
    );
    private readonly TextOption lags = new(
        "--hac-lags",
        "L|andrews",
        "The lags of a HAC covariance, or Andrews' rule for its bandwidth"
    );
    private readonly ChoiceOption<HacKernel> kernel = new(
        "--kernel",
        "The weights of a HAC covariance (default: bartlett)"
    );
    private readonly FlagOption prewhiten = new("--prewhiten", "Prewhiten the scores of a HAC covariance");

    public Option[] All => [kind, lags, kernel, prewhiten];

    /// <summary>The covariance asked for, or null for the family's default. A HAC setting alone implies hac.</summary>
    public Covariance? Read(ParseResult parsed)
    {
        if (!Array.Exists(All, parsed.Has))
        {
            return null;
        }

        CovarianceKind chosen = kind.Read(parsed) ?? CovarianceKind.Hac;
        if (chosen is not (CovarianceKind.Hac or CovarianceKind.DriscollKraay))
        {
            parsed.Refuse("applies only to hac and driscoll-kraay standard errors", lags, kernel, prewhiten);
        }

        bool andrews = "andrews".Equals(parsed.GetValue(lags), StringComparison.OrdinalIgnoreCase);
        return new Covariance(chosen)
        {
            Lags = andrews ? null : lags.ReadIntegers(parsed, fewest: 1, most: 1)?[0],
            AndrewsBandwidth = andrews,
            Kernel = kernel.Read(parsed) ?? HacKernel.Bartlett,
            Prewhiten = parsed.GetValue(prewhiten),
        };
    }
}
