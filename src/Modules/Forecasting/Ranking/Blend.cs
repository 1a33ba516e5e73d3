namespace LiveInsight.Forecasting.Ranking;

/// <summary>
/// Turns signals into the chance of a purchase: a logistic regression that starts from given weights, and keeps near
/// them while examples are few.
/// </summary>
internal sealed class Blend(double[] weights)
{
    private const int Rounds = 8;
    private const double Stiffness = 10;

    public double Chance(ReadOnlySpan<float> signals)
    {
        double sum = 0;
        for (var index = 0; index < weights.Length; index++)
        {
            sum += weights[index] * signals[index];
        }

        return 1 / (1 + Math.Exp(-sum));
    }

    /// <summary>Newton's method, with each step kept short enough to be safe far from the answer.</summary>
    public Blend Learn(IReadOnlyList<(float[] Signals, bool Bought, float Weight)> examples)
    {
        var (size, learnt) = (weights.Length, weights.ToArray());
        var blend = new Blend(learnt);
        for (var round = 0; round < Rounds; round++)
        {
            // The last column is the gradient.
            var system = Enumerable.Range(0, size).Select(_ => new double[size + 1]).ToArray();
            foreach (var (signals, bought, weight) in examples)
            {
                var chance = blend.Chance(signals);
                var curvature = weight * Math.Max(1e-3, chance * (1 - chance));
                for (var row = 0; row < size; row++)
                {
                    var (cells, factor) = (system[row], curvature * signals[row]);
                    cells[size] += weight * ((bought ? 1 : 0) - chance) * signals[row];
                    for (var column = 0; column < size; column++)
                    {
                        cells[column] += factor * signals[column];
                    }
                }
            }

            for (var row = 0; row < size; row++)
            {
                system[row][row] += Stiffness;
                system[row][size] -= Stiffness * (learnt[row] - weights[row]);
            }

            var step = Solve(system);
            var shifts = examples.Take(2000)
                .Select(example => example.Signals.Select((signal, index) => signal * step[index]).Sum());
            var length = Math.Sqrt(shifts.Select(shift => Math.Pow(shift, 2)).DefaultIfEmpty().Average());
            for (var row = 0; row < size; row++)
            {
                learnt[row] += step[row] / Math.Max(1, length);
            }
        }

        return blend;
    }

    /// <summary>Gauss-Jordan elimination; the matrix is positive definite, so it needs no pivoting.</summary>
    private static double[] Solve(double[][] system)
    {
        for (var pivot = 0; pivot < system.Length; pivot++)
        {
            foreach (var row in system.Where((_, index) => index != pivot))
            {
                var factor = row[pivot] / system[pivot][pivot];
                for (var column = pivot; column < row.Length; column++)
                {
                    row[column] -= factor * system[pivot][column];
                }
            }
        }

        return [.. system.Select((row, index) => row[^1] / row[index])];
    }
}
