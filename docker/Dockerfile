# Build from the project's root: docker build -t keyrail -f docker/Dockerfile .
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS editor
WORKDIR /src
COPY clients/editor/packages.txt clients/editor/
RUN apt-get update \
 && sed 's/#.*//' clients/editor/packages.txt \
  | DEBIAN_FRONTEND=noninteractive xargs apt-get install -y --no-install-recommends
COPY proto/examples proto/examples
COPY clients/js clients/js
COPY clients/editor clients/editor
# To use a mirror of npm's registry: --build-arg NPM_CONFIG_REGISTRY=URL
ARG NPM_CONFIG_REGISTRY
# Behind a proxy that has its own certificate authority: a file, mounted for the build, that holds its certificate.
ARG NODE_EXTRA_CA_CERTS
RUN clients/editor/build

FROM ${BASE} AS build
WORKDIR /src
COPY server/packages.txt server/
RUN apt-get update \
 && sed 's/#.*//' server/packages.txt \
  | DEBIAN_FRONTEND=noninteractive xargs apt-get install -y --no-install-recommends
COPY CMakeLists.txt ./
COPY proto proto
COPY server server
COPY --from=editor /src/clients/editor/dist clients/editor/dist
ARG JOBS
RUN cmake -B build -G Ninja \
 && cmake --build build --parallel "${JOBS:-$(nproc)}" \
 && cmake --install build --component server --prefix /out --strip
# The packages that own the libraries which the program links to, so that no second list can go stale.
RUN objdump -p /out/bin/keyrail | awk '$1 == "NEEDED" { print "*/" $2 }' | xargs dpkg-query --search > /owners \
 && grep -v '^diversion' /owners | cut -d: -f1 | sort -u > /runtime-packages.txt

FROM ${BASE}
COPY --from=build /runtime-packages.txt /usr/local/share/keyrail/
RUN apt-get update \
 && DEBIAN_FRONTEND=noninteractive xargs -a /usr/local/share/keyrail/runtime-packages.txt \
    apt-get install -y --no-install-recommends \
 && apt-get clean && rm -rf /var/lib/apt/lists/* \
 && groupadd --gid 10001 keyrail \
 && useradd --uid 10001 --gid keyrail --home-dir /data --shell /usr/sbin/nologin keyrail \
 && install -d -o keyrail -g keyrail /data
COPY --from=build /out/bin/keyrail /usr/local/bin/
USER 10001:10001
ENV KEYRAIL_DATA=/data KEYRAIL_HOST=0.0.0.0
VOLUME /data
EXPOSE 7420
HEALTHCHECK --interval=10s --timeout=5s --start-period=10s CMD ["keyrail", "health"]
ENTRYPOINT ["keyrail"]
CMD ["serve"]
