using ApLift.Tracking.Learning;

namespace ApLift.Tracking.Models;

/// <summary>The upper left part of a table, whose values a file holds row by row.</summary>
internal readonly record struct Block(Table Table, int Rows, int Columns)
{
    public static Block Whole(Table table) => new(table, table.Rows, table.Columns);
}

/// <summary>A model of version 3 has no graph network over looks, and its smoother reads fewer features. The rest stays 0.</summary>
internal static class VersionThree
{
    private const int BlendFeatures = 40;

    public static IEnumerable<Block> BlocksOf(TrackingModel model) =>
        model.Parameters.Except(model.ParametersOfLooks).Select(Block.Whole).Select(block => Narrowed(block, model.Blend));

    private static Block Narrowed(Block block, Network blend)
    {
        if (block.Table == blend.Layers[0].Weights) return block with { Rows = BlendFeatures };
        var isStandardiser = block.Table == blend.Standardiser.Mean || block.Table == blend.Standardiser.Scale;
        return isStandardiser ? block with { Columns = BlendFeatures } : block;
    }
}
