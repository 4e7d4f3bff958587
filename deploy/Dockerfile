# From the repository's root: docker build -f deploy/Dockerfile -t braid .
FROM rust:1-bookworm AS build
WORKDIR /src
COPY . .
RUN cargo build --profile dist --locked

FROM debian:bookworm-slim
# Braid needs the certificates to reach providers.
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates \
    && rm -rf /var/lib/apt/lists/* \
    && install -d -o 10000 -g 10000 -m 700 /data
COPY --from=build /src/target/dist/braid /usr/local/bin/
USER 10000:10000
WORKDIR /etc/braid
# PORT and not server.listen, so that a hosting platform's own takes its place.
ENV PORT=8000 BRAID_SERVER__DATA_DIR=/data
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["braid"]
CMD ["serve"]
