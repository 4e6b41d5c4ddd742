FROM python:3.12-slim

WORKDIR /src
COPY README.md pyproject.toml setup.cfg wsgi.py ./
COPY gateway gateway
COPY relay relay
COPY templates templates
RUN pip install --no-cache-dir ".[postgresql]"

RUN useradd --uid 1000 tenderbox && install -d -o tenderbox /data
USER 1000
WORKDIR /data
VOLUME /data

ENV TENDERBOX_HOST=0.0.0.0 TENDERBOX_INSTANCE=/data
EXPOSE 8295
HEALTHCHECK --interval=5s --timeout=5s --start-period=30s CMD ["tenderbox", "wait", "--timeout", "3"]
ENTRYPOINT ["tenderbox"]
CMD ["serve"]
