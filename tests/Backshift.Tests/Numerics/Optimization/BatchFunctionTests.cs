using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Numerics;

public sealed class BatchFunctionTests
{
    [Fact]
    public void One_batch_gives_the_gradient_and_another_the_Hessian_of_calculus()
    {
        int batches = 0;
        var function = new BatchFunction(points =>
        {
            batches++;
            return Array.ConvertAll(points, x => (x[0] * x[0] * x[1]) + Math.Exp(x[1]));
        });
        var gradient = new double[2];

        double value = function.Evaluate([3, 0], gradient);
        double[,] hessian = function.Hessian([3, 0], steps: [1e-3, 1e-3]);

        Assert.Equal(2, batches);
        Assert.Equal(1, value);
        Expect.Close([0, 10], gradient, 1e-8, 1e-8);
        Expect.Close([0, 6, 6, 1], [.. hessian.Cast<double>()], 1e-5, 1e-5);
    }
}
