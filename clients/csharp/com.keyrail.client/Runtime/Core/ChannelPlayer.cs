using System;
using System.Linq;
using Newtonsoft.Json.Linq;

namespace Keyrail
{
    /// <summary>
    /// Plays one channel of a "segments" reply at any time in seconds, with no server. It is immutable, and
    /// sampling allocates nothing.
    /// </summary>
    public sealed class ChannelPlayer
    {
        const int ControlsPerSegment = 4;

        /// <summary>Twice the spacing of doubles near 1.</summary>
        const double Rounding = 4.5e-16;

        readonly double[] times;
        readonly double[] points;
        readonly string before, after;

        public int Components { get; }
        public bool IsRotation { get; }
        public double Start => times[0];
        public double End => times[times.Length - 1];

        /// <param name="channel">"value" for a track, and for a camera "position", "rotation" or a lens channel.</param>
        public ChannelPlayer(JObject segments, string channel = "value")
        {
            if (!(segments[channel] is JObject))
            {
                throw new ArgumentException($"There is no {channel} here. Pass a reply of GET .../segments.", nameof(segments));
            }
            times = segments[channel]["time"].Values<double>().ToArray();
            points = ((JArray)segments[channel]["points"]).Descendants().OfType<JValue>().Select(x => (double)x).ToArray();
            Components = points.Length / (ControlsPerSegment * (times.Length - 1));
            IsRotation = channel == "rotation" || (string)segments["kind"] == "rotation";
            before = (string)segments["before"];
            after = (string)segments["after"];
        }

        /// <summary>One component of the value; of a unit quaternion x, y, z, w for a rotation.</summary>
        public double At(double time, int component = 0)
        {
            if (component < 0 || component >= Components) throw new ArgumentOutOfRangeException(nameof(component));
            if (IsRotation)
            {
                Rotation q = RotationAt(time);
                return component == 0 ? q.X : component == 1 ? q.Y : component == 2 ? q.Z : q.W;
            }
            Place place = Resolve(time);
            double value = Inside(place.Time, component);
            if (place.Beyond != 0) return value + place.Beyond * EndSlope(time, component);
            return place.Laps == 0 ? value : value + place.Laps * (Inside(End, component) - points[component]);
        }

        public Rotation RotationAt(double time)
        {
            if (!IsRotation) throw new InvalidOperationException("This is not a rotation. Use At().");
            Place place = Resolve(time);
            Rotation within = RotationInside(place.Time);
            if (place.Beyond != 0)
            {
                var slope = new Rotation(EndSlope(time, 0), EndSlope(time, 1), EndSlope(time, 2), EndSlope(time, 3));
                return (slope * within.Inverse).TurnedFor(place.Beyond) * within.Normalised;
            }
            if (place.Laps == 0) return within.Normalised;
            Rotation lap = RotationInside(End) * RotationInside(double.NegativeInfinity).Inverse;
            return lap.Normalised.Repeated(place.Laps) * within.Normalised;
        }

        /// <summary>A time to read inside the keys, and the laps or seconds of extrapolation to add to it.</summary>
        struct Place
        {
            public double Time;
            public double Laps;
            public double Beyond;
        }

        Place Resolve(double time)
        {
            if (double.IsNaN(time)) throw new ArgumentException("The time is NaN.", nameof(time));
            string mode = time < Start ? before : after;
            if ((time >= Start && time <= End) || mode == "hold" || Start == End) return new Place { Time = time };
            if (mode == "linear") return new Place { Time = time, Beyond = time - (time < Start ? Start : End) };

            double period = End - Start;
            double phase = (time - Start) % period;
            if (phase < 0) phase += period;
            // A time that is meant to fall on the seam must not miss it by a rounding error.
            double rounding = Rounding * Math.Max(Math.Abs(time), Math.Abs(Start));
            if (!(phase > rounding && period - phase > rounding)) phase = 0;
            double laps = Math.Round((time - Start - phase) / period);
            if (mode == "ping-pong" && laps % 2 != 0) return new Place { Time = End - phase };
            return new Place { Time = Start + phase, Laps = mode == "loop-offset" ? laps : 0 };
        }

        Rotation RotationInside(double time) =>
            new Rotation(Inside(time, 0), Inside(time, 1), Inside(time, 2), Inside(time, 3));

        /// <summary>Before the start and after the end, gives the value at that end.</summary>
        double Inside(double time, int component)
        {
            if (time >= End) return Control(times.Length - 2, 3, component);
            if (time < Start) return Control(0, 0, component);
            int found = Array.BinarySearch(times, time);
            int segment = found >= 0 ? found : ~found - 1;
            while (times[segment + 1] == time) ++segment;
            double u = (time - times[segment]) / (times[segment + 1] - times[segment]);
            double v = 1 - u;
            return v * v * (v * Control(segment, 0, component) + 3 * u * Control(segment, 1, component)) +
                   u * u * (3 * v * Control(segment, 2, component) + u * Control(segment, 3, component));
        }

        /// <summary>The slope at the end that is nearer to the time. It is 0 if that end is a jump.</summary>
        double EndSlope(double time, int component)
        {
            int segment = time < Start ? 0 : times.Length - 2;
            int first = time < Start ? 0 : 2;
            double duration = times[segment + 1] - times[segment];
            if (duration == 0) return 0;
            return 3 * (Control(segment, first + 1, component) - Control(segment, first, component)) / duration;
        }

        double Control(int segment, int index, int component) =>
            points[(ControlsPerSegment * segment + index) * Components + component];
    }
}
