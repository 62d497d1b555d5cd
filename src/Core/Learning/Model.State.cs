using IdkS.Kernel.Vectors;
using IdkS.Readings;
using IdkS.State;

namespace IdkS.Learning;

// The model's part of a saved state. Its points are not saved: they are projected again from the history.
internal sealed partial class Model
{
    public static Model Restore(ref StateReader state, History history, DetectorOptions options, Geometry geometry)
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
        if (_end > _start)
        {
            Scaler.Save(state);
            state.Count(Ladder.Kernel.Window.NextSlot);
            state.Value(Ladder.Kernel.Random.State);
            Array.ForEach(Ladder.Kernel.Partitionings, partitioning => PartitioningFormat.Save(state, partitioning));
            Novelty.Exchange(ref state);
            Relations?.Line.Exchange(ref state);
        }
    }

    private void Restore(ref StateReader state, History history)
    {
        _end = state.Count(_start, Math.Max(_start, history.End));
        StateReader.Require(history.End < NextStepEnd() && WindowStart - _options.Shingle + 1 >= history.Start, "its window lacks rows");
        if (_end > _start)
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
            if (state.Version > 3)
            {
                Relations?.Line.Exchange(ref state);
            }
            else
            {
                Relations?.Fit(_end);
            }
        }
    }
}
