import * as Cesium from 'cesium';

/** The imagery and the stars are those that come in the package. Nothing is asked of Cesium ion. */
export default async function globe(container) {
  window.CESIUM_BASE_URL = '/node_modules/cesium/Build/Cesium/';
  const style = '.cesium-widget, .cesium-widget canvas { width: 100%; height: 100%; display: block }';
  document.head.append(Object.assign(document.createElement('style'), { textContent: style }));
  const imagery = await Cesium.TileMapServiceImageryProvider.fromUrl(
    Cesium.buildModuleUrl('Assets/Textures/NaturalEarthII'),
  );
  const widget = new Cesium.CesiumWidget(container, {
    baseLayer: new Cesium.ImageryLayer(imagery),
    showRenderLoopErrors: false,
  });
  widget.clock.currentTime = Cesium.JulianDate.fromIso8601('2020-06-01T12:00:00Z');
  widget.camera.setView({ destination: Cesium.Cartesian3.fromDegrees(15, 25, 13e6) });
  widget.entities.add({
    position: Cesium.Cartesian3.fromDegrees(15, 25, 5e5),
    label: { text: 'Sahara', font: '20px sans-serif' },
  });
  widget.entities.add({
    rectangle: {
      coordinates: Cesium.Rectangle.fromDegrees(0, -10, 30, 10),
      material: Cesium.Color.RED.withAlpha(0.5),
      height: 0,
      extrudedHeight: 6e5,
    },
  });
  await new Promise((resolve, reject) => {
    let calm = 0;
    widget.scene.renderError.addEventListener((_, error) => reject(error));
    widget.scene.postRender.addEventListener(() => {
      calm = widget.scene.globe.tilesLoaded && widget.dataSourceDisplay.ready ? calm + 1 : 0;
      if (calm === 10) resolve();
    });
  });
  widget.useDefaultRenderLoop = false;
}
