using System;

namespace Keyrail
{
    /// <summary>A quaternion in double precision.</summary>
    public struct Rotation
    {
        public readonly double X, Y, Z, W;

        public Rotation(double x, double y, double z, double w)
        {
            X = x;
            Y = y;
            Z = z;
            W = w;
        }

        double AxisLength => Math.Sqrt(X * X + Y * Y + Z * Z);
        double SquaredLength => X * X + Y * Y + Z * Z + W * W;

        internal Rotation Normalised => SquaredLength > 0 ? this * (1 / Math.Sqrt(SquaredLength)) : new Rotation(0, 0, 0, 1);
        internal Rotation Inverse => new Rotation(-X, -Y, -Z, W) * (1 / SquaredLength);

        /// <summary>This unit rotation, taken the short way round, applied that many times.</summary>
        internal Rotation Repeated(double times) =>
            AboutAxis((W < 0 ? -times : times) * Math.Atan2(AxisLength, Math.Abs(W)));

        /// <summary>The rotation reached in that time, if this is dq/dt times the inverse of q: half the angular velocity.</summary>
        internal Rotation TurnedFor(double time) => AboutAxis(AxisLength * time);

        Rotation AboutAxis(double halfAngle)
        {
            double scale = AxisLength > 0 ? Math.Sin(halfAngle) / AxisLength : 0;
            return new Rotation(X * scale, Y * scale, Z * scale, Math.Cos(halfAngle));
        }

        public static Rotation operator *(Rotation q, double factor) =>
            new Rotation(q.X * factor, q.Y * factor, q.Z * factor, q.W * factor);

        /// <summary>The rotation b followed by the rotation a.</summary>
        public static Rotation operator *(Rotation a, Rotation b) => new Rotation(
            a.W * b.X + a.X * b.W + a.Y * b.Z - a.Z * b.Y,
            a.W * b.Y - a.X * b.Z + a.Y * b.W + a.Z * b.X,
            a.W * b.Z + a.X * b.Y - a.Y * b.X + a.Z * b.W,
            a.W * b.W - a.X * b.X - a.Y * b.Y - a.Z * b.Z);
    }
}
