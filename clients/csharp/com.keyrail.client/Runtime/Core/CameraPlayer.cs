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

        /// <summary>How far the frame slides right, in frame widths, and up, in frame heights.</summary>
        public double ShiftX, ShiftY;

        /// <summary>The height of an orthographic camera's picture, in the space's units. Otherwise 0.</summary>
        public double OrthoHeight;

        /// <summary>Null if the camera does not have that channel. A target gives it a focus distance.</summary>
        public double? FocusDistance, FStop;
    }

    /// <summary>Plays a camera's "segments" reply with no server. Immutable.</summary>
    public sealed class CameraPlayer
    {
        const double NarrowestFov = 1e-6;
        const double WidestFov = 180 - NarrowestFov;
        const double DefaultSensorWidth = 36, DefaultSensorHeight = 24;

        readonly ChannelPlayer position, rotation, fov;

        /// <summary>Null if the camera does not have that channel.</summary>
        readonly ChannelPlayer shift, orthoHeight, focusDistance, fStop;

        public long Revision { get; }
        public string Space { get; }
        public double Near { get; }
        public double Far { get; }

        /// <summary>The picture's width over its height.</summary>
        public double Aspect { get; }

        /// <summary>The millimetres of sensor that the picture's height covers, whatever the sensor fit.</summary>
        public double FilmHeight { get; }

        public bool HasShift => shift != null;
        public bool IsOrthographic => orthoHeight != null;
        public double Start => position.Start;
        public double End => position.End;

        public CameraPlayer(JObject segments)
        {
            position = new ChannelPlayer(segments, "position");
            rotation = new ChannelPlayer(segments, "rotation");
            fov = new ChannelPlayer(segments, "fov");
            shift = Optional(segments, "shift");
            orthoHeight = Optional(segments, "ortho_height");
            focusDistance = Optional(segments, "focus_distance");
            fStop = Optional(segments, "f_stop");
            Aspect = (double)segments["aspect"];
            FilmHeight = FilmHeightOf(segments, Aspect);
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
            ShiftX = shift?.At(time, 0) ?? 0,
            ShiftY = shift?.At(time, 1) ?? 0,
            OrthoHeight = orthoHeight?.At(time) ?? 0,
            FocusDistance = focusDistance?.At(time),
            FStop = fStop?.At(time),
        };

        static ChannelPlayer Optional(JObject segments, string channel) =>
            segments[channel] == null ? null : new ChannelPlayer(segments, channel);

        static double FilmHeightOf(JObject segments, double aspect)
        {
            double width = (double?)segments["sensor_width"] ?? DefaultSensorWidth;
            switch ((string)segments["sensor_fit"])
            {
                case "horizontal": return width / aspect;
                case "auto": return width / Math.Max(aspect, 1);
                default: return (double?)segments["sensor_height"] ?? DefaultSensorHeight;
            }
        }
    }
}
