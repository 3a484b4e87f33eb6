using System.CommandLine;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>--se and the options of a HAC covariance.</summary>
internal sealed class CovarianceOptions
{
    private readonly Choice<CovarianceKind> kind = new("--se", "How standard errors are estimated; each method offers those that suit it");
    private readonly Option<string> lags = new("--hac-lags") { HelpName = "L|andrews", Description = "The lags of a HAC covariance, or Andrews' rule for its bandwidth" };
    private readonly Choice<HacKernel> kernel = new("--kernel", "The weights of a HAC covariance (default: bartlett)");
    private readonly Option<bool> prewhiten = new("--prewhiten") { Description = "Prewhiten the scores of a HAC covariance" };

    public void AddTo(Command command) => command.AddOptions(kind, lags, kernel, prewhiten);

    /// <summary>The covariance asked for, or null for the family's default. A HAC setting alone implies hac.</summary>
    public Covariance? Read(ParseResult parsed)
    {
        CovarianceKind? chosen = kind.Read(parsed);
        if (chosen is not (null or CovarianceKind.Hac or CovarianceKind.DriscollKraay))
        {
            parsed.Refuse("applies only to hac and driscoll-kraay standard errors", lags, kernel, prewhiten);
        }

        string? lagText = parsed.GetValue(lags);
        bool andrews = "andrews".Equals(lagText, StringComparison.OrdinalIgnoreCase);
        return chosen is null && !parsed.Has(lags) && !parsed.Has(kernel) && !parsed.Has(prewhiten) ? null : new Covariance(chosen ?? CovarianceKind.Hac)
        {
            Lags = lagText is null || andrews ? null : OptionValues.Integers(lags, lagText, 1, 1)[0],
            AndrewsBandwidth = andrews,
            Kernel = kernel.Read(parsed) ?? HacKernel.Bartlett,
            Prewhiten = parsed.GetValue(prewhiten),
        };
    }
}
