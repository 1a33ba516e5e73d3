layouts:
  mall-sensors:
    title: Sightings by a mall's sensors
    signature: [sensor_UID, MAC]
    map:
      sensor: sensor_UID
      device: MAC
      latitude: latitude
      longitude: longitude
      time: Timestamp
