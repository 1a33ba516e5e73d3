using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;

namespace LiveInsight.Forecasting.Models;

/// <summary>
/// Gradient-boosted regression trees. Only this class touches ML.NET, so the library loads when a model is first
/// trained.
/// </summary>
internal sealed class Booster
{
    private readonly Tree[] trees;
    private readonly double bias;

    private Booster(RegressionTreeEnsemble ensemble) => (bias, trees) = (ensemble.Bias,
    [
        .. ensemble.Trees.Zip(ensemble.TreeWeights, (tree, weight) => new Tree(
            [.. tree.NumericalSplitFeatureIndexes], [.. tree.NumericalSplitThresholds], [.. tree.LeftChild],
            [.. tree.RightChild],
            [.. tree.LeafValues.Select(value => value * weight)])),
    ]);

    /// <summary>
    /// One thread and a fixed seed: the same examples give the same model, and the other cores stay free for sales.
    /// </summary>
    public static Booster Train(IReadOnlyList<Example> examples)
    {
        var ml = new MLContext(seed: 1);
        var schema = SchemaDefinition.Create(typeof(Example));
        schema[nameof(Example.Features)].ColumnType =
            new VectorDataViewType(NumberDataViewType.Single, examples[0].Features.Length);
        var trainer = ml.Regression.Trainers.FastTree(new FastTreeRegressionTrainer.Options
        {
            ExampleWeightColumnName = nameof(Example.Weight),
            NumberOfTrees = 80,
            NumberOfLeaves = 24,
            LearningRate = 0.1,
            MinimumExampleCountPerLeaf = Math.Clamp(examples.Count / 300, 30, 200),
            MaximumBinCountPerFeature = 63,
            FeatureFraction = 0.6,
            NumberOfThreads = 1,
            AllowEmptyTrees = true,
        });
        return new Booster(trainer.Fit(ml.Data.LoadFromEnumerable(examples, schema)).Model.TrainedTreeEnsemble);
    }

    public double Predict(ReadOnlySpan<float> features)
    {
        var sum = bias;
        foreach (var tree in trees)
        {
            // A negative child is the complement of a leaf's number.
            var node = tree.Features.Length == 0 ? ~0 : 0;
            while (node >= 0)
            {
                node = features[tree.Features[node]] <= tree.Thresholds[node] ? tree.Left[node] : tree.Right[node];
            }

            sum += tree.Leaves[~node];
        }

        return sum;
    }

    private sealed record Tree(int[] Features, float[] Thresholds, int[] Left, int[] Right, double[] Leaves);
}

/// <summary>A row to learn from. ML.NET reads it by reflection.</summary>
internal sealed class Example
{
    public required float[] Features { get; init; }

    public float Label { get; init; }

    public float Weight { get; init; }
}
