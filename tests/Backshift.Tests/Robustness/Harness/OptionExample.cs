using System.CommandLine;

namespace Backshift.Tests.Robustness;

/// <summary>Fair values of an option, and the other options with which it has a use.</summary>
/// <param name="Values">Values with spaces between them, of which each command should take one or more.</param>
/// <param name="Companions">Further options, each of which is tried in turn where the option alone is refused.</param>
internal sealed record OptionExample(string Values, params string[] Companions)
{
    private const string SmallNumbers = "2 3";
    private const string Switch = "";

    private static readonly Dictionary<string, OptionExample> Known = new()
    {
        ["--time"] = new("none"),
        ["--time-zone"] = new("Europe/Berlin"),
        ["--id"] = new("unit"),
        ["--rows"] = new("1:71"),
        ["--where"] = new("unit=u1"),
        ["--from"] = new("2000-06"),
        ["--to"] = new("2000-12 2005-12"),
        ["--aggregate"] = new("quarter"),
        ["--level"] = new("90"),
        ["--horizon"] = new("3", "--past 2"),
        ["--through"] = new("2000-12 2006-03 2007-03", "--to 2005-12", "--to 2000-10 --unit u1"),
        ["--se"] = new("sandwich hc1 cluster"),
        ["--hac-lags"] = new("1", "--se hac", "--method css --se hac"),
        ["--kernel"] = new("parzen", "--se hac", "--method css --se hac"),
        ["--prewhiten"] = new(Switch, "--se hac", "--method css --se hac"),
        ["--fix"] = new("const=9 x=0 noise_variance=1"),
        ["--restrict"] = new("const=9 x=0 level_variance=1 y~const=9"),
        ["--estimate"] = new("2*const 2*x 2*level_variance 2*y~const"),
        ["--profile"] = new("const x level_variance y~const"),
        ["--profile-level"] = new(
            "90",
            "--profile const",
            "--profile x",
            "--profile level_variance",
            "--profile y~const"
        ),
        ["--test"] = new("box-pierce:3 baltagi-li portmanteau:9"),
        ["--order"] = new("2,0,0 1,0"),
        ["--seasonal"] = new("1,0,0"),
        ["--max-order"] = new("0"),
        ["--half-width"] = new(SmallNumbers, "--spectrum"),
        ["--paths"] = new("2 300", "--simulate 2"),
        ["--sum-by"] = new("quarter"),
        ["--drift"] = new("0.5"),
        ["--seed"] = new("2", "--paths 2", "--simulate 2"),
        ["--candidates"] = new(Switch, "--criterion bic"),
        ["--errors"] = new("ar2 ar1"),
        ["--method"] = new("css whittle cochrane-orcutt prais-winsten two-step"),
        ["--rho"] = new("0.3"),
        ["--unit"] = new("u1"),
        ["--weights"] = new("y"),
        ["--cluster"] = new("x"),
        ["--arma"] = new("1,0"),
        ["--variance-terms"] = new("I(x^2)"),
        ["--risk"] = new("99", "--using garch"),
        ["--risk-periods"] = new("2", "--risk 99"),
        ["--using"] = new("statespace"),
        ["--parameter-uncertainty"] = new(Switch, "--using statespace"),
        ["--rank"] = new("0 1"),
        ["--draws"] = new("200"),
        ["--band-level"] = new("90"),
        ["--response"] = new("x"),
        ["--window"] = new("40"),
        ["--pooled"] = new(Switch, "--id unit"),
        ["--fractional"] = new("0.2"),
        ["--ar"] = new("0.2"),
        ["--plus"] = new("sigma2=1"),
        ["--length"] = new("50"),
    };

    /// <summary>What the refusal of a wild value may say, where it names neither the option nor the value.</summary>
    public static string[] OtherCauses(Option option) =>
        option.Name switch
        {
            "--presample" => ["pre-sample"],
            "--variance-terms" => ["The variance always has its constant", "Cannot read"],
            "--test" => ["observations"],
            "--ma" or "--drift" => ["The variance of the shocks", "passes the largest double"],
            _ => [],
        };

    /// <summary>The known example, or else an option's first few choices, or else small numbers.</summary>
    public static OptionExample Of(Option option)
    {
        if (Known.TryGetValue(option.Name, out OptionExample? known))
        {
            return known;
        }

        string[] choices = option.HelpName?.Split('|') ?? [];
        return new OptionExample(choices.Length > 1 ? string.Join(' ', choices.Take(3)) : SmallNumbers);
    }
}
