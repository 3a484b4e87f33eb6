using Backshift.Inference;

namespace Backshift.Processes;

/// <summary>The warnings that the description of a process carries.</summary>
internal static class ProcessWarnings
{
    /// <summary>
    /// An AR and an MA inverse root closer than this, over the number of MA roots, nearly cancel. The division is there
    /// because the many roots of a seasonal factor are all close to something.
    /// </summary>
    private const double CancellingDistance = 0.1;

    public static List<Warning> Of(ArmaProcess process, ArmaProcess twin, ArmaProcess reduced)
    {
        List<Warning> warnings = [.. OfArRoots(process, twin)];
        if (!process.Ma.IsInvertible)
        {
            string message = twin.Ma.Equals(process.Ma)
                ? "An MA root lies on the unit circle, as after one difference too many, "
                    + "so the pi weights do not die away."
                : "An MA root lies inside the unit circle, so the pi weights grow "
                    + "and the shocks are not the one-step errors. The twin's are.";
            warnings.Add(new(WarningCode.Boundary, message));
        }

        if (reduced != process)
        {
            const string Text = "The AR and MA polynomials share a factor, so a smaller model gives the same process.";
            warnings.Add(new(WarningCode.CommonFactor, Text));
        }

        if (NearlyCancels(reduced))
        {
            const string Text =
                "An AR root nearly cancels an MA root, so data will hardly tell this process from a smaller one.";
            warnings.Add(new(WarningCode.CommonFactor, Text));
        }

        if (process.IsStationary && double.IsInfinity(process.LongRunVariance))
        {
            const string Text =
                "The autocovariances of a long-memory process have no finite sum, so there is no long-run variance.";
            warnings.Add(new(WarningCode.Undefined, Text));
        }

        return warnings;
    }

    private static IEnumerable<Warning> OfArRoots(ArmaProcess process, ArmaProcess twin)
    {
        if (!process.IsStationary)
        {
            const string Text =
                "An AR root lies on the unit circle, so the process is not stationary "
                + "and has no mean, variance or autocorrelations.";
            yield return new(WarningCode.Nonstationary, Text);
        }

        if (!twin.Ar.Equals(process.Ar))
        {
            string message =
                "An AR root lies inside the unit circle: run forwards the process explodes, as its psi weights do.";
            if (process.IsStationary)
            {
                message +=
                    " The moments are those of the stationary solution, which depends on future shocks; "
                    + "the twin has the same.";
            }

            yield return new(WarningCode.Nonstationary, message);
        }
    }

    private static bool NearlyCancels(ArmaProcess process)
    {
        double distance = CancellingDistance / process.Ma.Degree;
        return process.Ar.InverseRoots.Any(ar => process.Ma.InverseRoots.Any(ma => (ar - ma).Magnitude < distance));
    }
}
