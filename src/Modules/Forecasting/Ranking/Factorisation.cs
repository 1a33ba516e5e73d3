using System.Numerics.Tensors;

namespace LiveInsight.Forecasting.Ranking;

/// <param name="Confidence">How much more this cell counts than an empty one.</param>
internal readonly record struct Cell(int Other, float Confidence);

/// <summary>
/// Implicit-feedback matrix factorisation by alternating least squares, each solved by a few conjugate-gradient steps.
/// </summary>
internal sealed class Factorisation
{
    private const int Rank = 32;
    private const int Rounds = 8;
    private const int Steps = 3;

    private readonly float[][] customers;
    private readonly float[][] items;

    public Factorisation(IReadOnlyList<Cell[]> byCustomer, IReadOnlyList<Cell[]> byItem, CancellationToken cancel)
    {
        var random = new Random(1);
        customers = [.. byCustomer.Select(_ => new float[Rank])];
        items =
        [
            .. byItem.Select(cells =>
                Enumerable.Range(0, Rank).Select(_ => cells.Length == 0 ? 0 : (random.NextSingle() - 0.5f) / 2)
                    .ToArray()),
        ];

        // The penalty has to grow with the matrix, or a small one would be flattened and a large one learnt by heart.
        var penalty = (float)(0.05 * Math.Sqrt(byCustomer.Sum(cells => (double)cells.Length))) + 0.01f;
        for (var round = 0; round < Rounds; round++)
        {
            Solve(customers, items, byCustomer, penalty, cancel);
            Solve(items, customers, byItem, penalty, cancel);
        }
    }

    /// <summary>Near 1 for what suits the customer, near 0 for the rest.</summary>
    public float Affinity(int customer, int item) => TensorPrimitives.Dot(customers[customer], items[item]);

    public float Likeness(int item, int other) => TensorPrimitives.CosineSimilarity(items[item], items[other]);

    private static void Solve(
        float[][] solved, float[][] given, IReadOnlyList<Cell[]> cells, float penalty, CancellationToken cancel)
    {
        var gram = Enumerable.Range(0, Rank)
            .Select(row => Enumerable.Range(0, Rank).Select(column => row == column ? penalty : 0).ToArray())
            .ToArray();
        foreach (var vector in given)
        {
            for (var row = 0; row < Rank; row++)
            {
                AddScaled(gram[row], vector, vector[row]);
            }
        }

        float[] residual = new float[Rank], direction = new float[Rank], product = new float[Rank];
        void Multiply(Cell[] own, float[] vector)
        {
            for (var row = 0; row < Rank; row++)
            {
                product[row] = TensorPrimitives.Dot(gram[row], vector);
            }

            foreach (var (other, confidence) in own)
            {
                AddScaled(product, given[other], confidence * TensorPrimitives.Dot(given[other], vector));
            }
        }

        foreach (var (vector, own) in solved.Zip(cells).Where(pair => pair.Second.Length > 0))
        {
            cancel.ThrowIfCancellationRequested();
            Multiply(own, vector);
            TensorPrimitives.Negate(product, residual);
            foreach (var (other, confidence) in own)
            {
                AddScaled(residual, given[other], 1 + confidence);
            }

            residual.CopyTo(direction, 0);
            var size = TensorPrimitives.SumOfSquares(residual);
            for (var step = 0; step < Steps && size > 1e-10; step++)
            {
                Multiply(own, direction);
                var stride = size / TensorPrimitives.Dot(direction, product);
                AddScaled(vector, direction, stride);
                AddScaled(residual, product, -stride);
                var next = TensorPrimitives.SumOfSquares(residual);
                TensorPrimitives.MultiplyAdd(direction, next / size, residual, direction);
                size = next;
            }
        }
    }

    private static void AddScaled(float[] sum, float[] vector, float factor) =>
        TensorPrimitives.MultiplyAdd(vector, factor, sum, sum);
}
