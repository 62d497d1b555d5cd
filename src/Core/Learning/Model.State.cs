using IdkS.Kernel.Vectors;
using IdkS.Readings;
using IdkS.State;

namespace IdkS.Learning;

// The model's part of a saved state. Its points are not saved: they are projected again from the history.
internal sealed partial class Model
{
    public static Model Restore(ref StateReader state, History history, DetectorOptions options, Geometry geometry)
    {
        var model = RestoreKernel(ref state, history, options, geometry);
        if (model.HasKernel)
        {
            model.Relations?.Line.Exchange(ref state);
            if (model._followsUnlearnt = state.Count(0, 1) == 1)
            {
                model._recent.Restore(ref state);
            }
        }

        return model;
    }

    /// <summary>Reads all but the relations' line and the points that were not learnt.</summary>
    public static Model RestoreKernel(ref StateReader state, History history, DetectorOptions options, Geometry geometry)
    {
        var model = new Model(history, state.Count(1, history.Features.Count), state.Count(0, history.End), options, geometry);
        model.Restore(ref state, history);
        return model;
    }

    public void Save(StateWriter state)
    {
        state.Count(Scaler.Axes.Length);
        state.Count(_start - _options.Shingle + 1);
        state.Count(_end);
        if (HasKernel)
        {
            Scaler.Save(state);
            state.Count(Ladder.Kernel.Window.NextSlot);
            state.Value(Ladder.Kernel.Random.State);
            Array.ForEach(Ladder.Kernel.Partitionings, partitioning => PartitioningFormat.Save(state, partitioning));
            Novelty.Exchange(ref state);
            Relations?.Line.Exchange(ref state);
            state.Count(_followsUnlearnt ? 1 : 0);
            if (_followsUnlearnt)
            {
                _recent.Save(state);
            }
        }
    }

    private void Restore(ref StateReader state, History history)
    {
        _end = state.Count(_start, Math.Max(_start, history.End));
        StateReader.Require(history.End < NextStepEnd() && WindowStart - _options.Shingle + 1 >= history.Start, "its window lacks rows");
        if (HasKernel)
        {
            var (window, points) = (Ladder.Kernel.Window, (int)(_end - WindowStart));
            StateReader.Require(points >= _firstPoints, "its window is too short");
            Scaler.Restore(ref state);
            var nextSlot = state.Count(0, window.Capacity - 1);
            Refill(points == window.Capacity ? nextSlot : 0, history.End);
            Ladder.Kernel.Random.State = state.Value<ulong>();
            foreach (var partitioning in Ladder.Kernel.Partitionings)
            {
                PartitioningFormat.Restore(ref state, partitioning, points);
            }

            Ladder.Refresh(points);
            Novelty.Exchange(ref state);
        }
    }
}
