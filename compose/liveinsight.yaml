# What every LiveInsight container of docker-compose.yml shares. The services' addresses are set there.
timezone: Europe/Madrid
currency: EUR

kafka:
  topics:
    sales:
    stock:
    sightings:
  dead_letter: liveinsight.rejects

archive:
  to: /var/lib/liveinsight-archive
  interval: 1m

mall:
  venues:
    Plaza Central:
      floor_plan: mall.geojson
