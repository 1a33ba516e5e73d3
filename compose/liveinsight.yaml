# For your own data in place of the demo: see docs/compose.md. The services and the archive are set in docker-compose.yml.
timezone: Europe/Madrid
currency: EUR

kafka:
  topics:
    sales:
    stock:
    sightings:
    counts:
