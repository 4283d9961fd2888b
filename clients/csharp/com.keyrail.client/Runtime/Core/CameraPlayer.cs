using System;
using Newtonsoft.Json.Linq;

namespace Keyrail
{
    /// <summary>A camera at one time, in the space that it was fetched in.</summary>
    public struct CameraPose
    {
        public double X, Y, Z;
        public Rotation Rotation;

        /// <summary>Vertical degrees.</summary>
        public double Fov;
    }

    /// <summary>Plays a camera's "segments" reply with no server. Immutable.</summary>
    public sealed class CameraPlayer
    {
        const double NarrowestFov = 1e-6;
        const double WidestFov = 180 - NarrowestFov;

        readonly ChannelPlayer position, rotation, fov;

        public long Revision { get; }
        public string Space { get; }
        public double Near { get; }
        public double Far { get; }
        public double Start => position.Start;
        public double End => position.End;

        public CameraPlayer(JObject segments)
        {
            position = new ChannelPlayer(segments, "position");
            rotation = new ChannelPlayer(segments, "rotation");
            fov = new ChannelPlayer(segments, "fov");
            Revision = (long)segments["revision"];
            Space = (string)segments["space"];
            Near = (double)segments["near"];
            Far = (double)segments["far"];
        }

        /// <summary>Reads a reply that was saved as text.</summary>
        public static CameraPlayer FromJson(string segments) => new CameraPlayer(KeyrailClient.Parse(segments));

        public CameraPose At(double time) => new CameraPose
        {
            X = position.At(time, 0),
            Y = position.At(time, 1),
            Z = position.At(time, 2),
            Rotation = rotation.RotationAt(time),
            Fov = Math.Min(Math.Max(fov.At(time), NarrowestFov), WidestFov),
        };
    }
}
