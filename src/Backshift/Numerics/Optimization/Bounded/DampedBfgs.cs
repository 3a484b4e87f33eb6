namespace Backshift.Numerics;

/// <summary>
/// The BFGS update B += y y' / s'y - B s s'B / s'Bs of an approximation B to minus a Hessian, for a step s over which
/// the gradient fell by y. Powell's (1978) damping first moves y towards Bs where s'y is small, which keeps B positive
/// definite and lengthens the steps along a ridge. It allocates nothing.
/// </summary>
internal sealed class DampedBfgs(int size)
{
    /// <summary>The least share of s'Bs that damping leaves s'y.</summary>
    private const double LeastShare = 0.2;

    /// <summary>Bs.</summary>
    private readonly double[] predictedFall = new double[size];

    /// <summary>y.</summary>
    private readonly double[] observedFall = new double[size];

    /// <summary>
    /// Updates <paramref name="matrix"/> in place. False, with the matrix spoilt, where the step was too short.
    /// </summary>
    public bool Update(double[,] matrix, double[] from, double[] to, double[] gradientFrom, double[] gradientTo)
    {
        double predictedCurvature = 0;
        double observedCurvature = 0;
        for (int i = 0; i < size; i++)
        {
            predictedFall[i] = 0;
            for (int j = 0; j < size; j++)
            {
                predictedFall[i] += matrix[i, j] * (to[j] - from[j]);
            }

            observedFall[i] = gradientFrom[i] - gradientTo[i];
            predictedCurvature += predictedFall[i] * (to[i] - from[i]);
            observedCurvature += observedFall[i] * (to[i] - from[i]);
        }

        double weight = 1;
        if (observedCurvature < LeastShare * predictedCurvature)
        {
            weight = (1 - LeastShare) * predictedCurvature / (predictedCurvature - observedCurvature);
        }

        double dampedCurvature = (weight * observedCurvature) + ((1 - weight) * predictedCurvature);
        for (int i = 0; i < size; i++)
        {
            observedFall[i] = (weight * observedFall[i]) + ((1 - weight) * predictedFall[i]);
            for (int j = 0; j <= i; j++)
            {
                double added = observedFall[i] * observedFall[j] / dampedCurvature;
                double removed = predictedFall[i] * predictedFall[j] / predictedCurvature;
                matrix[i, j] = matrix[i, j] + added - removed;
                matrix[j, i] = matrix[i, j];
            }
        }

        return predictedCurvature > 0;
    }
}
