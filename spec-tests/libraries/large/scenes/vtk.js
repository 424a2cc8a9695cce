import '@kitware/vtk.js/Rendering/Profiles/Geometry.js';
import vtkHttpDataAccessHelper from '@kitware/vtk.js/IO/Core/DataAccessHelper/HttpDataAccessHelper.js';
import vtkConeSource from '@kitware/vtk.js/Filters/Sources/ConeSource.js';
import vtkSphereSource from '@kitware/vtk.js/Filters/Sources/SphereSource.js';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor.js';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper.js';
import vtkGenericRenderWindow from '@kitware/vtk.js/Rendering/Misc/GenericRenderWindow.js';

export default async function glyphs(container) {
  const view = vtkGenericRenderWindow.newInstance({ background: [0.15, 0.2, 0.25] });
  view.setContainer(container);
  view.resize();
  const { features } = await vtkHttpDataAccessHelper.fetchJSON({}, '/districts.geojson');
  for (const { geometry, properties } of features) {
    const shape = {
      center: [...geometry.coordinates[0][0], 0],
      radius: 0.8,
      height: 1.6,
      resolution: 20,
      thetaResolution: 20,
      phiResolution: 20,
    };
    const mapper = vtkMapper.newInstance();
    mapper.setInputConnection(
      (properties.value % 2 ? vtkConeSource : vtkSphereSource).newInstance(shape).getOutputPort(),
    );
    const actor = vtkActor.newInstance({ mapper });
    actor
      .getProperty()
      .set({ color: [properties.value / 11, 0.6, 0.4], opacity: properties.value % 3 ? 1 : 0.5, specular: 0.5 });
    view.getRenderer().addActor(actor);
  }
  view.getRenderer().resetCamera();
  view.getRenderer().getActiveCamera().azimuth(25);
  view.getRenderer().getActiveCamera().zoom(1.4);
  view.getRenderer().resetCameraClippingRange();
  view.getRenderWindow().render();
}
