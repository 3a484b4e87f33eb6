using Backshift.Inference;
using Backshift.Multivariate;

namespace Backshift.Validation.Studies;

/// <summary>Johansen's tests, the error-correction estimates, and the bands of impulse responses.</summary>
internal static class MultivariateStudies
{
    private const double Drift = 0.5;
    private const double Phi = 0.8;
    private const int BurnIn = 50;
    private const int BootstrapDraws = 199;
    private const int LastStep = 12;

    public static Study Johansen { get; } =
        new(
            "johansen",
            "Johansen's tests",
            "Size is on independent random walks with a drift of 0.5, unless the row says otherwise. For power, and "
                + "for the rows of rank 1, the first series is the second plus an AR(1) of 0.8.",
            ReplicateJohansen
        )
        {
            Replications = 1000,
        };

    public static Study Bands { get; } =
        new(
            "response-bands",
            "Bands of impulse responses",
            "The series are a(t) = c + φ a(t - 1) + e(t) and b(t) = 0.5 b(t - 1) + 0.5 a(t) + v(t), with c = 0 and one "
                + "lag unless the row says otherwise. With drift, φ is 1 and c is 0.5. The GARCH has α = 0.15 and "
                + "β = 0.8. Each band has 199 draws, and the shock is in a.",
            ReplicateBands
        )
        {
            Replications = 500,
        };

    private static void ReplicateJohansen(Replication r)
    {
        Test("2 series, 1 lag", width: 2, lags: 1);
        Test("4 series, 2 lags", width: 4, lags: 2);
        Test("6 series, 4 lags", width: 6, lags: 4);

        double[][] tied = Tied(Walks(r, width: 3, Drift));
        RecordSize("rank 1, 3 series, 2 lags", Fit(tied, lags: 2), rank: 1);
        r.Covers("The relation's coefficient, 3 series, 2 lags", Fit(tied, lags: 2, rank: 1), "ec1[b]", truth: -1);

        double[][] level = Walks(r, width: 2, drift: 0);
        RecordSize("rank 0, 2 series, no drift", Fit(level, lags: 1), rank: 0, Replication.Invalid);
        RecordSize("rank 1, 2 series, no drift", Fit(Tied(level), lags: 1), rank: 1, Replication.Invalid);

        void Test(string design, int width, int lags)
        {
            double[][] walks = Walks(r, width, Drift);
            RecordSize($"rank 0, {design}", Fit(walks, lags), rank: 0);
            Record(Measure.Power, $"rank 0, {design}", Fit(Tied(walks), lags), rank: 0, Replication.Invalid);
        }

        void RecordSize(string label, VarFit fit, int rank, double theory = Replication.NominalSize) =>
            Record(Measure.Size, label, fit, rank, theory);

        void Record(Measure kind, string label, VarFit fit, int rank, double theory)
        {
            JohansenResult result = fit.TestCointegration();
            JohansenStatistics tests = result.Statistics[rank];
            r.Rejection(kind, $"Trace, {label}", tests.TracePValue, theory, result.Warnings);
            r.Rejection(kind, $"Largest eigenvalue, {label}", tests.MaxEigenvaluePValue, theory, result.Warnings);
        }

        double[][] Tied(double[][] walks) =>
            [
                [.. walks[1].Zip(r.Draw.Arma(r.N, Phi), (x, e) => x + e)],
                .. walks[1..],
            ];
    }

    private static void ReplicateBands(Replication r)
    {
        int length = r.N + BurnIn;
        Cover("φ = 0.5", phi: 0.5, r.Draw.Normals(length));
        Cover("φ = 0.9", phi: 0.9, r.Draw.Normals(length));
        Cover("φ = 0.9, 4 lags", phi: 0.9, r.Draw.Normals(length), lags: 4);
        Cover("φ = 1", phi: 1, r.Draw.Normals(length), theory: Replication.Invalid);
        Cover("Drift, rank 1, 2 lags", phi: 1, [.. r.Draw.Normals(length).Select(e => e + Drift)], lags: 2, rank: 1);

        double[] clustered = r.Draw.Garch(length, omega: 0.05, alpha: 0.15, beta: 0.8).Values;
        Cover("φ = 0.5, GARCH", phi: 0.5, clustered, theory: Replication.Invalid);

        void Cover(
            string design,
            double phi,
            double[] shocks,
            int lags = 1,
            int? rank = null,
            double theory = Replication.NominalCoverage
        )
        {
            double[] a = Draws.Filtered(shocks, phi);
            double[] b = Follower(a, r.Draw.Normals(length));
            var options = new ImpulseResponseOptions { Draws = BootstrapDraws, Seed = r.Draw.Seed() };
            ImpulseResponses responses = Fit([a[BurnIn..], b[BurnIn..]], lags, rank)
                .ImpulseResponses(LastStep, options);

            double[] ofA = Draws.Each(LastStep + 1, step => Math.Pow(phi, step));
            double[] ofB = Follower(ofA, new double[ofA.Length]);
            Record("a", step: 0, ofA);
            Record("b", step: 4, ofB);
            Record("a", LastStep, ofA);

            void Record(string series, int step, double[] truth)
            {
                ImpulseResponse response = responses["a", series];
                var band = new Interval(Replication.NominalCoverage, response.Lower[step], response.Upper[step]);
                r.Covers(
                    Invariant($"{design}: {series} at step {step}"),
                    band,
                    truth[step],
                    theory,
                    responses.Warnings
                );
            }
        }
    }

    /// <summary>b(t) = 0.5 b(t - 1) + 0.5 a(t) + v(t).</summary>
    private static double[] Follower(double[] leader, double[] shocks) =>
        Draws.Filtered(Draws.Each(leader.Length, t => (0.5 * leader[t]) + shocks[t]), phi: 0.5);

    private static double[][] Walks(Replication r, int width, double drift)
    {
        double[] Walk(int series) => Draws.Cumulated([.. r.Draw.Normals(r.N).Select(step => step + drift)]);
        return [.. Enumerable.Range(0, width).Select(Walk)];
    }

    /// <summary>Fits the series under the names a, b and so on.</summary>
    private static VarFit Fit(double[][] series, int lags, int? rank = null)
    {
        string[] names = [.. series.Select((_, i) => ((char)('a' + i)).ToString())];
        var model = new VarModel
        {
            Formula = string.Join(" + ", names),
            Lags = lags,
            Rank = rank,
        };
        return model.Fit(Draws.Table([.. names.Zip(series)]));
    }
}
