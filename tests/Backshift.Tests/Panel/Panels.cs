using Backshift.Data;
using Backshift.Panel;
using Backshift.Tests.Support;

namespace Backshift.Tests.Panel;

/// <summary>The data and models that the tests of panels share.</summary>
internal static class Panels
{
    public const string ShortProduction = "log(gsp) ~ log(pc) + log(emp) + unemp";

    /// <summary>48 states over 17 years.</summary>
    public static Table States { get; } = Samples.Read("state-production", new() { IdColumn = "state" });

    /// <summary>140 firms over 7 to 9 years.</summary>
    public static Table Firms { get; } = Samples.Read("uk-employment", new() { IdColumn = "firm" });

    public static DensePanel Gappy { get; } = DensePanel.Draw(units: 8, periods: 9, rho: 0.5, seed: 1, missing: 0.25);

    public static PanelModel Production { get; } = new("log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp");

    public static PanelModel Employment { get; } = new("log(emp) ~ log(wage) + log(capital)");

    /// <summary>The regression that a <see cref="DensePanel"/> is drawn from.</summary>
    public static PanelModel Simple { get; } = new("y ~ x");
}
